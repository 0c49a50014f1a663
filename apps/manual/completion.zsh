#compdef tanner
# SPDX-License-Identifier: GPL-3.0-or-later
# Completion of the tanner command in zsh. The command itself says which words fit.

local -a found
local result=1
found=(${(f)"$(${~words[1]} --complete "${words[1,CURRENT-1]} $PREFIX" 2>/dev/null)"})
compset -P 1 '--*='
compadd -- ${found:#:files} && result=0
(( ${found[(Ie):files]} )) && _files && result=0
return result
