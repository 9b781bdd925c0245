#pragma once
#include "chip/chip.h"

/** Drives the pins to rest and starts core 1. */
void video_init(void);
void video_tick_irq(void);
void video_call_irq(void);
void video_compose_irq(void);

/** Takes the pins of the bus and the clock, and the pin that this board has for the frame trigger. */
void chip_video_connect(uint32_t trigger, uint32_t has_clock_b);
void chip_video_start(uint32_t format_address);
void chip_video_stop(void);
uint32_t chip_video_stalled(void);
