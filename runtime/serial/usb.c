// A USB serial port: USB 2.0 chapter 9 and the abstract control model of CDC PSTN 1.2, on RP2350 datasheet 12.7.
//
// Only the interrupt handler touches the controller. The rest of the program shares two rings with it, and sets the
// interrupt pending when there is work, so no interrupt is ever masked. The rings lie in the controller's spare RAM.
#include "serial/usb.h"

#include "chip/cpu_load.h"
#include "usb_descriptors.h"
#include "serial/usb_registers.h"
#include "chip/watchdog.h"

#define USB(name) REG(USBCTRL_REGS_BASE, USB_##name##_OFFSET)
#define DPRAM_WORD(offset) REG(USBCTRL_DPRAM_BASE, offset)
#define DPRAM_BYTES ((volatile uint8_t *)USBCTRL_DPRAM_BASE)

/** A pipe is one direction of an endpoint. Its number is its bit in BUFF_STATUS and its place in DPRAM's tables. */
#define PIPE(address) (2 * ((address) & 0x0f) + !((address) & 0x80))
#define ENDPOINT_CONTROL(pipe) DPRAM_WORD(4 * (pipe))
#define BUFFER_CONTROL(pipe) DPRAM_WORD(USB_DEVICE_DPRAM_EP0_IN_BUFFER_CONTROL_OFFSET + 4 * (pipe))

enum pipe {
  CONTROL_IN = PIPE(0x80),
  CONTROL_OUT = PIPE(0x00),
  NOTIFY = PIPE(USB_NOTIFY_ADDRESS),
  TRANSMIT = PIPE(USB_TRANSMIT_ADDRESS),
  RECEIVE = PIPE(USB_RECEIVE_ADDRESS),
};

/** bmRequestType in the low byte, bRequest in the high one. */
enum request {
  GET_DEVICE_STATUS = 0x0080,
  GET_INTERFACE_STATUS = 0x0081,
  GET_ENDPOINT_STATUS = 0x0082,
  CLEAR_ENDPOINT_FEATURE = 0x0102,
  SET_ENDPOINT_FEATURE = 0x0302,
  SET_ADDRESS = 0x0500,
  GET_DESCRIPTOR = 0x0680,
  GET_CONFIGURATION = 0x0880,
  SET_CONFIGURATION = 0x0900,
  GET_INTERFACE = 0x0a81,
  SET_INTERFACE = 0x0b01,
  SET_LINE_CODING = 0x2021,
  GET_LINE_CODING = 0x21a1,
  SET_CONTROL_LINE_STATE = 0x2221,
  // rp2350js's host addresses it to the device instead of the interface.
  SET_CONTROL_LINE_STATE_OF_DEVICE = 0x2220,
};

enum { DEVICE_DESCRIPTOR = 0x0100, CONFIGURATION_DESCRIPTOR = 0x0200, FIRST_STRING_DESCRIPTOR = 0x0300 };
enum { DEVICE_TO_HOST = 0x80, ENDPOINT_HALT = 0, LINE_STATE_DTR = 1, LINE_CODING_BYTES = 7 };
enum { BULK_ENDPOINT = 2, INTERRUPT_ENDPOINT = 3, FIRST_BUFFER = 0x100, BOOTSEL_BAUD = 1200 };
/** A pipe falls idle within one packet, about 50 us. Each poll takes at least 4 cycles. */
enum { ABORT_POLLS = 4096 };

#define BIT(pipe) (1u << (pipe))
#define BUFFER_OFFSET(pipe) (FIRST_BUFFER + ((pipe) <= CONTROL_OUT ? 0 : USB_PACKET_BYTES * (pipe)))
#define BUFFER(pipe) (DPRAM_BYTES + BUFFER_OFFSET(pipe))

enum { RECEIVE_RING_BYTES = 1024, TRANSMIT_RING_BYTES = 2048 };
#define RECEIVE_RING(count) DPRAM_BYTES[0x400 + (count) % RECEIVE_RING_BYTES]
#define TRANSMIT_RING(count) DPRAM_BYTES[0x800 + (count) % TRANSMIT_RING_BYTES]

/** Running counts of bytes. Each has one writer. */
static volatile uint32_t bytes_received, bytes_read, bytes_written, bytes_sent;
/** Whether a program has the port open, and whether the bus is asleep. Nothing is sent unless it is open and awake. */
static volatile bool connected, suspended;

/** A bit for each pipe: the controller owns its buffer; it answers STALL; its next packet is DATA1. */
static uint32_t armed, halted, data1;
static uint32_t transmit_length;
static uint8_t configuration;
static bool dtr;

static struct {
  uint16_t request, value, index, length;
} setup;
static const uint8_t *answer_next;
static uint32_t answer_left;

/** Only kept for the host to read back: there is no wire behind this port. */
static union {
  uint8_t bytes[LINE_CODING_BYTES];
  uint32_t baud;
} line_coding = {{0x00, 0xc2, 0x01, 0x00, 0, 0, 8}};

static uint32_t smaller(uint32_t a, uint32_t b) { return a < b ? a : b; }

static void arm(enum pipe pipe, uint32_t length) {
  bool to_host = pipe % 2 == 0;
  uint32_t control = length | (to_host ? USB_BUF_CTRL_FULL : 0);
  if (data1 & BIT(pipe)) control |= USB_BUF_CTRL_DATA1_PID;
  armed |= BIT(pipe);
  // The controller runs on a slower clock and must see the rest of the word before AVAILABLE (12.7.3.7.1).
  BUFFER_CONTROL(pipe) = control;
  for (int read = 0; read < 3; read++) (void)BUFFER_CONTROL(pipe);
  BUFFER_CONTROL(pipe) = control | USB_BUF_CTRL_AVAIL;
}

/** Whether the pipe's packet has crossed the bus. If so, the rings and the data toggle now account for it. */
static bool collect(enum pipe pipe) {
  if (!(USB(BUFF_STATUS) & BIT(pipe))) return false;
  USB(BUFF_STATUS) = BIT(pipe);
  armed &= ~BIT(pipe);
  data1 ^= BIT(pipe);
  if (pipe == TRANSMIT) bytes_sent += transmit_length;
  if (pipe == RECEIVE) {
    uint32_t length = smaller(BUFFER_CONTROL(RECEIVE) & USB_BUF_CTRL_LEN_MASK, USB_PACKET_BYTES);
    uint32_t count = bytes_received;
    for (uint32_t i = 0; i < length; i++) RECEIVE_RING(count++) = BUFFER(RECEIVE)[i];
    bytes_received = count;
    connected = true;
    suspended = false;
  }
  return true;
}

/** Takes a buffer back from the controller. A packet that got through first still counts. */
static void revoke(enum pipe pipe) {
  if (armed & BIT(pipe)) {
    USB(EP_ABORT) = BIT(pipe);
    for (int poll = 0; poll < ABORT_POLLS && !(USB(EP_ABORT_DONE) & BIT(pipe)); poll++) continue;
    collect(pipe);
    BUFFER_CONTROL(pipe) = 0;
    USB(EP_ABORT) = 0;
    USB(EP_ABORT_DONE) = BIT(pipe);
    armed &= ~BIT(pipe);
  }
}

/** Either way the pipe starts again from DATA0 (USB 2.0 section 9.4.5). */
static void set_halt(enum pipe pipe, bool halt) {
  revoke(pipe);
  data1 &= ~BIT(pipe);
  halted = halt ? halted | BIT(pipe) : halted & ~BIT(pipe);
  BUFFER_CONTROL(pipe) = halt ? USB_BUF_CTRL_STALL : 0;
}

static void hang_up(void) {
  revoke(TRANSMIT);
  connected = false;
}

static void configure_pipe(enum pipe pipe, uint32_t type) {
  set_halt(pipe, false);
  uint32_t control = EP_CTRL_ENABLE_BITS | EP_CTRL_INTERRUPT_PER_BUFFER | type << EP_CTRL_BUFFER_TYPE_LSB;
  ENDPOINT_CONTROL(pipe) = configuration ? control | BUFFER_OFFSET(pipe) : 0;
}

static void configure(uint8_t value) {
  configuration = value;
  configure_pipe(NOTIFY, INTERRUPT_ENDPOINT);
  configure_pipe(TRANSMIT, BULK_ENDPOINT);
  configure_pipe(RECEIVE, BULK_ENDPOINT);
  dtr = false;
  hang_up();
}

static void send_answer_packet(void) {
  uint32_t length = smaller(answer_left, USB_PACKET_BYTES);
  for (uint32_t i = 0; i < length; i++) BUFFER(CONTROL_IN)[i] = *answer_next++;
  answer_left -= length;
  arm(CONTROL_IN, length);
}

static bool answer(const uint8_t *bytes, uint32_t length) {
  answer_next = bytes;
  answer_left = smaller(length, setup.length);
  // The host may go on to the status stage after any packet, as Windows does.
  if (setup.length > 0) arm(CONTROL_OUT, 0);
  send_answer_packet();
  return true;
}

static bool acknowledge(void) {
  arm(CONTROL_IN, 0);
  return true;
}

static bool answer_descriptor(void) {
  if (setup.value == DEVICE_DESCRIPTOR) return answer(usb_device, sizeof usb_device);
  if (setup.value == CONFIGURATION_DESCRIPTOR) return answer(usb_configuration, sizeof usb_configuration);
  uint32_t string = setup.value - FIRST_STRING_DESCRIPTOR;
  return string < USB_STRING_COUNT && answer(usb_strings[string], usb_strings[string][0]);
}

/** False refuses the request. */
static bool serve_request(void) {
  static const uint8_t clear[2] = {0, 0}, set[2] = {1, 0};
  enum pipe pipe = PIPE(setup.index);
  bool is_interface = configuration && setup.index <= USB_DATA_INTERFACE;
  bool is_data_pipe = configuration && (pipe == NOTIFY || pipe == TRANSMIT || pipe == RECEIVE);

  switch ((enum request)setup.request) {
  case GET_DESCRIPTOR:
    return answer_descriptor();
  case GET_DEVICE_STATUS:
    return answer(clear, 2);
  case GET_INTERFACE_STATUS:
    return is_interface && answer(clear, 2);
  case GET_ENDPOINT_STATUS:
    return (is_data_pipe || pipe <= CONTROL_OUT) && answer(halted & BIT(pipe) ? set : clear, 2);
  case GET_CONFIGURATION:
    return answer(&configuration, 1);
  case GET_INTERFACE:
    return is_interface && answer(clear, 1);
  case GET_LINE_CODING:
    return answer(line_coding.bytes, LINE_CODING_BYTES);
  case SET_ADDRESS:
    return setup.value < 128 && acknowledge();
  case SET_CONFIGURATION:
    if (setup.value > 1) return false;
    configure(setup.value);
    return acknowledge();
  case SET_INTERFACE:
    if (!is_interface || setup.value != 0) return false;
    set_halt(setup.index == USB_DATA_INTERFACE ? TRANSMIT : NOTIFY, false);
    if (setup.index == USB_DATA_INTERFACE) set_halt(RECEIVE, false);
    return acknowledge();
  case CLEAR_ENDPOINT_FEATURE:
  case SET_ENDPOINT_FEATURE:
    if (!is_data_pipe || setup.value != ENDPOINT_HALT) return false;
    set_halt(pipe, setup.request == SET_ENDPOINT_FEATURE);
    return acknowledge();
  case SET_LINE_CODING:
    if (setup.length != LINE_CODING_BYTES) return false;
    arm(CONTROL_OUT, LINE_CODING_BYTES);
    return true;
  case SET_CONTROL_LINE_STATE:
  case SET_CONTROL_LINE_STATE_OF_DEVICE:
    dtr = setup.value & LINE_STATE_DTR;
    if (dtr) connected = true;
    else hang_up();
    return acknowledge();
  }
  return false;
}

static void end_control_transfer(void) {
  revoke(CONTROL_IN);
  revoke(CONTROL_OUT);
  answer_left = 0;
}

static void on_setup(void) {
  end_control_transfer();
  uint32_t low = DPRAM_WORD(USB_DEVICE_DPRAM_SETUP_PACKET_LOW_OFFSET);
  uint32_t high = DPRAM_WORD(USB_DEVICE_DPRAM_SETUP_PACKET_HIGH_OFFSET);
  setup = (typeof(setup)){low, low >> 16, high, high >> 16};
  data1 |= BIT(CONTROL_IN) | BIT(CONTROL_OUT);
  BUFFER_CONTROL(CONTROL_IN) = BUFFER_CONTROL(CONTROL_OUT) = 0;
  if (serve_request()) return;
  USB(EP_STALL_ARM) = BIT(CONTROL_IN) | BIT(CONTROL_OUT);
  BUFFER_CONTROL(CONTROL_IN) = BUFFER_CONTROL(CONTROL_OUT) = USB_BUF_CTRL_STALL;
}

static void on_control_sent(void) {
  if (answer_left > 0) send_answer_packet();
  // These two wait until the host has its acknowledgement.
  if (setup.request == SET_ADDRESS) USB(ADDR_ENDP) = setup.value;
  bool line_changed = setup.request == SET_LINE_CODING || setup.request == SET_CONTROL_LINE_STATE;
  if (line_changed && line_coding.baud == BOOTSEL_BAUD && !dtr) reboot_to_bootsel();
}

static void on_control_received(void) {
  if (setup.request & DEVICE_TO_HOST) {
    end_control_transfer();
    return;
  }
  for (int i = 0; i < LINE_CODING_BYTES; i++) line_coding.bytes[i] = BUFFER(CONTROL_OUT)[i];
  acknowledge();
}

static void arm_data_pipes(void) {
  uint32_t busy = armed | halted;
  if (!(busy & BIT(RECEIVE)) && bytes_received - bytes_read <= RECEIVE_RING_BYTES - USB_PACKET_BYTES) {
    arm(RECEIVE, USB_PACKET_BYTES);
  }
  if (!(busy & BIT(TRANSMIT)) && bytes_written != bytes_sent) {
    // A host keeps a full packet from its program until a short one follows, so every packet is short.
    transmit_length = smaller(bytes_written - bytes_sent, USB_PACKET_BYTES - 1);
    uint32_t count = bytes_sent;
    for (uint32_t i = 0; i < transmit_length; i++) BUFFER(TRANSMIT)[i] = TRANSMIT_RING(count++);
    arm(TRANSMIT, transmit_length);
  }
}

void usb_irq(void) {
  load_enter();
  // Read first, so that the packets that came before a SETUP are dealt with before it.
  uint32_t events = USB(INTS);
  if (collect(CONTROL_IN)) on_control_sent();
  if (collect(CONTROL_OUT)) on_control_received();
  collect(TRANSMIT);
  collect(RECEIVE);
  // On a board with its own supply, this is also what a pulled cable looks like.
  if (events & USB_INTS_DEV_SUSPEND_BITS) {
    USB(SIE_STATUS) = USB_SIE_STATUS_SUSPENDED_BITS;
    revoke(TRANSMIT);
    suspended = true;
  }
  if (events & USB_INTS_DEV_RESUME_FROM_HOST_BITS) USB(SIE_STATUS) = USB_SIE_STATUS_RESUME_BITS;
  if (events & (USB_INTS_DEV_RESUME_FROM_HOST_BITS | USB_INTS_BUS_RESET_BITS | USB_INTS_SETUP_REQ_BITS)) suspended = false;
  if (events & USB_INTS_BUS_RESET_BITS) {
    USB(ADDR_ENDP) = 0;
    end_control_transfer();
    configure(0);
    USB(SIE_STATUS) = USB_SIE_STATUS_BUS_RESET_BITS;
  }
  if (events & USB_INTS_SETUP_REQ_BITS) {
    USB(SIE_STATUS) = USB_SIE_STATUS_SETUP_REC_BITS;
    on_setup();
  }
  // What is queued would otherwise reach whichever program opens the port next, as the start of its first reply.
  if (!usb_connected()) bytes_sent = bytes_written;
  if (configuration) arm_data_pipes();
  load_leave();
}

static void write_serial_number(void) {
  // The chip's public 64-bit id. Each word holds two rows of OTP (13.10).
  const volatile uint32_t *chip_id = &REG(OTP_DATA_BASE, 2 * OTP_DATA_CHIPID0_ROW);
  uint8_t *digit = usb_serial + sizeof usb_serial;
  for (int i = 0; i < USB_SERIAL_DIGITS; i++) {
    digit -= 2;
    *digit = "0123456789ABCDEF"[chip_id[i / 8] >> (4 * (i % 8)) & 0xf];
  }
}

void usb_start(void) {
  write_serial_number();
  reset_blocks(RESETS_RESET_USBCTRL_BITS);
  for (int offset = 0; offset < FIRST_BUFFER; offset += 4) DPRAM_WORD(offset) = 0;
  USB(USB_MUXING) = USB_USB_MUXING_TO_PHY_BITS | USB_USB_MUXING_SOFTCON_BITS;
  // The Pico 2 does not wire VBUS to the controller.
  USB(USB_PWR) = USB_USB_PWR_VBUS_DETECT_BITS | USB_USB_PWR_VBUS_DETECT_OVERRIDE_EN_BITS;
  // These whole-register writes also clear PHY_ISO and PULLDOWN_EN, which are set at reset (12.7.2).
  USB(MAIN_CTRL) = USB_MAIN_CTRL_CONTROLLER_EN_BITS;
  USB(SIE_CTRL) = USB_SIE_CTRL_EP0_INT_1BUF_BITS;
  USB(INTE) = USB_INTS_BUFF_STATUS_BITS | USB_INTS_BUS_RESET_BITS | USB_INTS_DEV_SUSPEND_BITS |
              USB_INTS_DEV_RESUME_FROM_HOST_BITS | USB_INTS_SETUP_REQ_BITS;
  irq_enable(USBCTRL_IRQ, PRIORITY_SERIAL);
  USB(SIE_CTRL) = USB_SIE_CTRL_EP0_INT_1BUF_BITS | USB_SIE_CTRL_PULLUP_EN_BITS;
}

static void wake_handler(void) { REG(PPB_BASE, M33_NVIC_ISPR0_OFFSET) = 1u << USBCTRL_IRQ; }

bool usb_connected(void) { return connected && !suspended; }

bool usb_has_input(void) { return bytes_read != bytes_received; }

int usb_read(void) {
  if (!usb_has_input()) return -1;
  uint8_t byte = RECEIVE_RING(bytes_read);
  bytes_read++;
  if (bytes_received - bytes_read == RECEIVE_RING_BYTES - USB_PACKET_BYTES) wake_handler();
  return byte;
}

uint32_t usb_room(void) { return TRANSMIT_RING_BYTES - (bytes_written - bytes_sent); }

bool usb_write(uint8_t byte) {
  if (usb_room() == 0) return false;
  TRANSMIT_RING(bytes_written) = byte;
  bytes_written++;
  return true;
}

void usb_flush(void) { wake_handler(); }

bool usb_is_sending(void) { return bytes_written != bytes_sent; }
