// SPDX-License-Identifier: GPL-3.0-or-later
// tanner encode and decode, where CODE is nr-transport.
#ifndef TANNER_APPS_TRANSPORT_H
#define TANNER_APPS_TRANSPORT_H

#include "commands.h"

namespace tanner_command
{

void add_transport_flags(arguments &call);
// After parsing. With any other CODE it refuses those flags.
bool is_for_transport(const arguments &call);

command_function encode_transport, decode_transport;

} // namespace tanner_command

#endif
