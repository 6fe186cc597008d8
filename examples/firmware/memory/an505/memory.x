/* The MPS2 board whose Cortex-M33 runs the code for M23. It starts in its secure memory. */
MEMORY
{
  FLASH : ORIGIN = 0x10000000, LENGTH = 256K
  RAM : ORIGIN = 0x38000000, LENGTH = 16K
}
