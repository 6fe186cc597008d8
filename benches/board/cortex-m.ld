/* The micro:bit's memory, which the other boards have too. All state is on the stack. */
ENTRY(reset)
SECTIONS
{
  .text 0 : { LONG(0x20004000) LONG(reset | 1) *(.text .text.*) *(.rodata .rodata.*) }
  .data 0x20000000 : { *(.data .data.* .bss .bss.*) }
  /DISCARD/ : { *(.ARM.exidx*) }
}
ASSERT(SIZEOF(.data) == 0, "nothing initialises static variables")
