/* QEMU's `virt` machine starts at the foot of its RAM. All state is on the stack. */
ENTRY(reset)
SECTIONS
{
  .text 0x80000000 : { *(.text.reset) *(.text .text.*) *(.rodata .rodata.* .srodata .srodata.*) }
  .data : { *(.data .data.* .sdata .sdata.* .bss .bss.* .sbss .sbss.*) }
  /DISCARD/ : { *(.eh_frame) }
}
