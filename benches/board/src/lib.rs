//! Start, output and exit on each board, and the marks that the report counts between.
//!
//! On a board the program is the function `bench_main`. Between `bench_begin` and `bench_end`, the
//! report counts the instructions of all that a function named `bench_drive` calls.
#![cfg_attr(target_os = "none", no_std)]

use core::hint::black_box;

/// Marks the start of what is counted.
#[unsafe(no_mangle)]
#[inline(never)]
pub fn bench_begin() {
    black_box(1);
}

/// Marks its end.
#[unsafe(no_mangle)]
#[inline(never)]
pub fn bench_end() {
    black_box(2);
}

/// Prints a space, and two digits for each byte.
pub fn hex(bytes: &[u8]) {
    print(b" ");
    let mut text = [0; 256];
    for chunk in bytes.chunks(128) {
        for (digits, byte) in text.chunks_exact_mut(2).zip(chunk) {
            digits.copy_from_slice(&[byte >> 4, byte & 15].map(|digit| b"0123456789abcdef"[digit as usize]));
        }
        print(&text[..2 * chunk.len()]);
    }
}

/// The next of a seeded sequence, by Marsaglia's xorshift.
pub fn random(seed: &mut u32) -> u32 {
    *seed ^= *seed << 13;
    *seed ^= *seed >> 17;
    *seed ^= *seed << 5;
    *seed
}

/// Whether an entry is to be run. The report may ask for those whose names start alike.
pub fn is_wanted(name: &str) -> bool {
    name.starts_with(option_env!("BENCH_ONLY").unwrap_or(""))
}

#[cfg(not(target_os = "none"))]
pub fn print(text: &[u8]) {
    std::io::Write::write_all(&mut std::io::stdout(), text).expect("cannot write to the standard output");
}

#[cfg(target_os = "none")]
pub use machine::print;

#[cfg(target_os = "none")]
unsafe extern "C" {
    safe fn bench_main();
}

#[cfg(target_os = "none")]
#[panic_handler]
fn panic(_: &core::panic::PanicInfo) -> ! {
    machine::exit(false)
}

#[cfg(all(target_os = "none", target_arch = "arm"))]
mod machine {
    use cortex_m_semihosting::{debug, hio};

    pub fn print(text: &[u8]) {
        hio::hstdout().unwrap().write_all(text).unwrap();
    }

    pub fn exit(success: bool) -> ! {
        loop {
            debug::exit(if success { debug::EXIT_SUCCESS } else { debug::EXIT_FAILURE });
        }
    }

    #[unsafe(no_mangle)]
    extern "C" fn reset() -> ! {
        if cfg!(target_abi = "eabihf") {
            // SAFETY: this is CPACR, and these bits turn the FPU on.
            unsafe { (0xe000_ed88 as *mut u32).write_volatile(0xf << 20) };
        }
        core::hint::black_box(super::bench_main as extern "C" fn())();
        exit(true)
    }
}

#[cfg(all(target_os = "none", target_arch = "riscv32"))]
mod machine {
    core::arch::global_asm!(".section .text.reset", ".globl reset", "reset:", "li sp, 0x80400000", "tail {}", sym start);

    pub fn print(text: &[u8]) {
        for byte in text {
            // SAFETY: this is the UART of QEMU's `virt` machine.
            unsafe { (0x1000_0000 as *mut u8).write_volatile(*byte) };
        }
    }

    pub fn exit(success: bool) -> ! {
        loop {
            // SAFETY: this is the device that stops that machine.
            unsafe { (0x10_0000 as *mut u32).write_volatile(if success { 0x5555 } else { 0x1_3333 }) };
        }
    }

    extern "C" fn start() -> ! {
        super::bench_main();
        exit(true)
    }
}
