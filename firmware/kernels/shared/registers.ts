// RP2350 registers that kernels use, under the names of the datasheet and the SDK.

export const DMA_BASE: usize = 0x50000000;
const DMA_CH1_READ_ADDR_OFFSET: usize = 0x40;
export const PIO0_BASE: usize = 0x50200000;
export const PIO_IRQ_FORCE_OFFSET: usize = 0x34;

/** A channel's registers start with READ_ADDR. */
export function dmaChannel(channel: i32): usize {
  return DMA_BASE + DMA_CH1_READ_ADDR_OFFSET * channel;
}
