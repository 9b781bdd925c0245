/**
 * How the board names itself on USB.
 *
 * The ids are not ours. They are Raspberry Pi's shared pair for a Pico SDK serial port, whose users Raspberry Pi asks
 * to tell their devices apart by the strings. Windows does not report those to a serial library, except for the serial
 * number, so that starts with our name as well. The chip's id follows it, as 16 hex digits.
 */
export const USB_IDENTITY = {
  vendorId: 0x2e8a,
  productId: 0x0009,
  manufacturer: 'linecast',
  product: 'linecast console',
  serialPrefix: 'LINECAST',
} as const;
