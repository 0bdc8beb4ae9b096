# SPDX-License-Identifier: GPL-2.0-or-later
# Adds a simulated cup, blank and load meter to a simulated lathe. Above cupcut's line, put
#
#     HALFILE = LIB:sim_cupcut.tcl
#
# Each key of [SIM_CUPCUT] sets the pin of sim_cupcut(9) with that name: STOCK_FACE sets
# stock-face. Each `SECTION = length diameter [end-diameter]` adds a section to the blank.

# The library lies beside this file's real path, or else in LinuxCNC's own folder.
set library [file dirname [file dirname [file normalize [info script]/_]]]
if {![file exists $library/cupcut_lib.tcl]} {set library $::env(HALLIB_DIR)}
source $library/cupcut_lib.tcl

proc ::cupcut::set_plant_pin {key pin value} {
    if {[catch {hal setp sim_cupcut.0.$pin $value} reason]} {
        refuse "\[SIM_CUPCUT\]$key: [string trim $reason]; see the pins in sim_cupcut(9)"
    }
}

proc ::cupcut::mount_blank {sections} {
    set number 0
    foreach sizes $sections {
        if {[llength $sizes] ni {2 3}} {
            refuse "\[SIM_CUPCUT\]SECTION is '$sizes': give length, diameter, and a cone's end diameter"
        }
        foreach pin {length diameter end-diameter} size [lrange [concat $sizes 0] 0 2] {
            set_plant_pin SECTION section.$number.$pin $size
        }
        incr number
    }
}

proc ::cupcut::set_plant {} {
    hal setp sim_cupcut.0.mm-per-unit [mm_per_unit]
    dict for {key values} [section SIM_CUPCUT] {
        if {$key eq "SECTION"} {
            mount_blank $values
        } else {
            set_plant_pin $key [string map {_ -} [string tolower $key]] [lindex $values 0]
        }
    }
}

# A lathe that simulates its own spindle keeps it; the plant's then runs alongside.
proc ::cupcut::wire_plant_spindle {spindle} {
    follow sim_cupcut.0.spindle-cmd $spindle.speed-out-rps
    if {![is_free $spindle.revs]} return
    foreach {reader source} {revs spindle-revs speed-in spindle-rps at-speed at-speed} {
        follow $spindle.$reader sim_cupcut.0.$source
    }
    follow $spindle.index-enable sim_cupcut.0.index-enable
}

proc ::cupcut::wire_plant {} {
    read_later_commands sim_cupcut.tcl
    read_wiring_keys
    # First in the thread, where a real machine reads its hardware.
    hal addf sim_cupcut.0 [lindex [motion_place] 0] 1
    set_plant
    foreach letter {x z} {
        follow sim_cupcut.0.$letter-pos [position_pin $letter]
        # A true offset of its own lets the plant show what a missed G43 does.
        if {[setting SIM_CUPCUT [string toupper $letter]_TOOL_OFFSET] eq ""} {
            follow sim_cupcut.0.$letter-tool-offset motion.tooloffset.$letter
        }
    }
    wire_plant_spindle [spindle]
}

loadrt sim_cupcut
if {[::cupcut::pins_exist]} ::cupcut::wire_plant
