// SPDX-License-Identifier: GPL-3.0-or-later
#ifndef TANNER_APPS_BENCH_MODEM_H
#define TANNER_APPS_BENCH_MODEM_H

namespace tanner_command
{

// Prints the modem's part of tanner bench, spending at least `seconds` on each row. With
// `beside_psk`, the Python program that times the PSK modem then replaces this process.
void bench_modem(double seconds, bool beside_psk);

} // namespace tanner_command

#endif
