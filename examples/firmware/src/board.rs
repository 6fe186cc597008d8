//! Start, output and exit: by semihosting on a board, and by `std` on the host.

#[cfg(target_os = "none")]
mod machine {
    #[cfg(target_arch = "arm")]
    pub use {
        cortex_m_rt::entry,
        cortex_m_semihosting::{debug, hio},
    };
    #[cfg(target_arch = "riscv32")]
    pub use {
        riscv_rt::entry,
        riscv_semihosting::{debug, hio},
    };

    /// Writes to the standard output of the debugger, or of QEMU.
    pub fn print(text: &[u8]) {
        if hio::hstdout().and_then(|mut out| out.write_all(text)).is_err() {
            exit(false)
        }
    }

    pub fn exit(success: bool) -> ! {
        loop {
            debug::exit(if success { debug::EXIT_SUCCESS } else { debug::EXIT_FAILURE });
        }
    }

    /// The linker drops this unless something can panic.
    #[panic_handler]
    #[inline(never)]
    fn panic(_: &core::panic::PanicInfo) -> ! {
        exit(false)
    }
}

#[cfg(target_os = "none")]
pub use machine::{entry, exit, print};

#[cfg(not(target_os = "none"))]
pub fn print(text: &[u8]) {
    extern crate std;
    std::io::Write::write_all(&mut std::io::stdout(), text).expect("cannot write to the standard output");
}

/// Makes a function the program.
#[macro_export]
macro_rules! start {
    ($run:ident) => {
        #[cfg(target_os = "none")]
        #[$crate::board::entry]
        fn main() -> ! {
            $run();
            $crate::board::exit(true)
        }

        #[cfg(not(target_os = "none"))]
        fn main() {
            $run();
        }
    };
}
