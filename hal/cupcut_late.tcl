# SPDX-License-Identifier: GPL-2.0-or-later
# Usage: haltcl cupcut_late.tcl splice|splice_after TARGET IN OUT
#        haltcl cupcut_late.tcl splice_offsets TARGET...
#
# cupcut.tcl starts this in the background when a later file, such as a POSTGUI_HALFILE, is going
# to link TARGET, which fails if the pin is taken. It lets that file have its way and then splices
# cupcut in, at the latest when the machine is switched on.

source [file dirname [info script]]/cupcut_lib.tcl

namespace eval ::cupcut {
    variable later {}
    set targets [lrange $::argv 1 [expr {[lindex $::argv 0] eq "splice_offsets" ? "end" : 1}]]
    # The later file may name the pin twice, so it gets two seconds to finish.
    for {set polls_linked 0} {$polls_linked < 100} {after 20} {
        if {[hal getp motion.motion-enabled]} break
        if {"" ni [lmap target $targets {signal_of $target}]} {incr polls_linked}
    }
    {*}$::argv
}
