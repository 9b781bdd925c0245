#pragma once
#include "chip/chip.h"

/** Drives the pins to rest and starts core 1. */
void video_init(void);
void video_tick_irq(void);
void video_call_irq(void);
void video_compose_irq(void);

void chip_video_start(uint32_t format_address);
void chip_video_stop(void);
uint32_t chip_video_stalled(void);
