/* A small chip. Both of QEMU's boards have at least this much: the micro:bit and the LM3S6965. */
MEMORY
{
  FLASH : ORIGIN = 0x00000000, LENGTH = DEFINED(FLASH_BYTES) ? FLASH_BYTES : 32K
  RAM : ORIGIN = 0x20000000, LENGTH = 4K
}
