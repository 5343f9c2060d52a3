/* Takes the place of the USB library under a real rtl_tcp. Tuned to N Hz, it plays N.cu8 from the working
   folder once, then faint noise. It logs the other commands on standard error. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
static volatile unsigned hz, rate = 2048000, stop;
#define LOG(n) int rtlsdr_##n(void *d, int v) { fprintf(stderr, #n " %d\n", v); return 0; }
#define NOP(n, r) int rtlsdr_##n() { return r; }
LOG(set_agc_mode) LOG(set_bias_tee) LOG(set_direct_sampling) LOG(set_freq_correction)
LOG(set_offset_tuning) LOG(set_testmode) LOG(set_tuner_gain) LOG(set_tuner_gain_mode)
NOP(close, 0) NOP(reset_buffer, 0) NOP(set_tuner_if_gain, 0) NOP(set_xtal_freq, 0) NOP(get_device_count, 1)
NOP(get_tuner_type, atoi(getenv("TUNER")))
const char *rtlsdr_get_device_name() { return "stand-in"; }
int rtlsdr_get_device_usb_strings(int i, char *a, char *b, char *c) { return *a = *b = *c = 0; }
int rtlsdr_get_tuner_gains(void *d, int *g) { for (int i = 0; g && i < 29; i++) g[i] = 17 * i; return 29; }
int rtlsdr_open(void **d) { *d = d; return 0; }
int rtlsdr_set_center_freq(void *d, unsigned v) { hz = v; return 0; }
int rtlsdr_set_sample_rate(void *d, unsigned v) { rate = v; return 0; }
int rtlsdr_cancel_async() { stop = 1; return 0; }
int rtlsdr_read_async(void *d, void (*give)(void *, unsigned, void *), void *ctx) {
  static unsigned char b[262144]; char name[32]; FILE *f = 0; unsigned now = 0;
  struct timespec due; clock_gettime(CLOCK_MONOTONIC, &due);
  for (stop = 0; !stop;) {
    if (now != hz) { if (f) fclose(f); sprintf(name, "%u.cu8", now = hz); f = fopen(name, "rb"); }
    for (size_t i = f ? fread(b, 1, sizeof b, f) : 0; i < sizeof b; i++) b[i] = 126 + rand() % 4;
    long long ns = due.tv_nsec + 131072e9 / rate / atof(getenv("SPEED"));
    due = (struct timespec){due.tv_sec + ns / 1000000000, ns % 1000000000};
    clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &due, 0);
    give(b, sizeof b, ctx);
  }
  if (f) fclose(f);
  return 0;
}
