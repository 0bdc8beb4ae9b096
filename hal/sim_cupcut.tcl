# SPDX-License-Identifier: GPL-2.0-or-later
# Adds simulated tools, a blank and load meter to a simulated lathe. Above cupcut's line, put
#
#     HALFILE = LIB:sim_cupcut.tcl
#
# Each key of [SIM_CUPCUT] sets the pin of sim_cupcut(9) with that name: STOCK_FACE sets
# stock-face. Each `SECTION = length diameter [end-diameter]` adds a section to the blank; a
# fourth number is its bore, and BORE is the bore of the sections that give none.
#
# Each [SIM_CUPCUT_TOOL_n] describes tool n: its keys set the pins of one row of tools.

# The library lies beside this file's real path, or else in LinuxCNC's own folder.
set library [file dirname [file dirname [file normalize [info script]/_]]]
if {![file exists $library/cupcut_lib.tcl]} {set library $::env(HALLIB_DIR)}
source $library/cupcut_lib.tcl

proc ::cupcut::set_plant_pin {section key pin value} {
    if {[catch {hal setp sim_cupcut.0.$pin $value} reason]} {
        refuse "\[$section\]$key: [string trim $reason]; see the pins in sim_cupcut(9)"
    }
}

proc ::cupcut::plant_pin_name {key} {
    string map {_ -} [string tolower $key]
}

# The number of a kind of tool, from its name or its number.
proc ::cupcut::plant_kind {section key value} {
    set kinds {turning sphere generating facing boring insert blade drill}
    set number [lsearch -exact -nocase $kinds $value]
    if {$number >= 0} {return $number}
    if {[regexp {^[0-7]$} $value]} {return $value}
    refuse "\[$section\]$key is '$value': give one of [join $kinds {, }]"
}

proc ::cupcut::mount_blank {sections} {
    set number 0
    foreach line $sections {
        set sizes [regexp -all -inline {\S+} $line]
        if {[llength $sizes] ni {2 3 4}} {
            set remedy "give length, diameter, and a cone's end diameter; a fourth number is the bore"
            refuse "\[SIM_CUPCUT\]SECTION is '$line': $remedy"
        }
        if {[llength $sizes] == 2} {lappend sizes 0}
        if {[llength $sizes] == 3} {lappend sizes [setting SIM_CUPCUT BORE 0]}
        foreach pin {length diameter end-diameter bore} size $sizes {
            set_plant_pin SIM_CUPCUT SECTION section.$number.$pin $size
        }
        lassign $sizes length diameter end bore
        if {$bore < 0 || ($bore > 0 && ($bore >= $diameter || ($end > 0 && $bore >= $end)))} {
            set remedy "give one that is smaller than its outside, or 0"
            refuse "\[SIM_CUPCUT\]SECTION '$line' has a bore of $bore: $remedy"
        }
        incr number
    }
}

proc ::cupcut::set_plant_tool {section row} {
    if {![regexp -nocase {^SIM_CUPCUT_TOOL_0*(\d+)$} $section -> number]} {
        refuse "\[$section\]: end the section's name with a tool's number, as in SIM_CUPCUT_TOOL_3"
    }
    if {![exists pin sim_cupcut.0.tool.$row.number]} {
        refuse "\[$section\]: the simulated lathe holds $row tools; remove a section"
    }
    set_plant_pin $section "" tool.$row.number $number
    dict for {key values} [section $section] {
        set value [lindex $values 0]
        if {$key eq "KIND"} {set value [plant_kind $section $key $value]}
        if {$key in {X_OFFSET Z_OFFSET}} {set_plant_pin $section $key tool.$row.own-offsets 1}
        set_plant_pin $section $key tool.$row.[plant_pin_name $key] $value
    }
}

proc ::cupcut::set_plant {} {
    hal setp sim_cupcut.0.mm-per-unit [mm_per_unit]
    dict for {key values} [section SIM_CUPCUT] {
        set value [lindex $values 0]
        switch -- $key {
            SECTION {mount_blank $values}
            BORE {}
            SCHEME {set_plant_pin SIM_CUPCUT $key scheme [plant_kind SIM_CUPCUT $key $value]}
            default {set_plant_pin SIM_CUPCUT $key [plant_pin_name $key] $value}
        }
    }
    set sections [lsearch -all -inline -glob -nocase [info globals] SIM_CUPCUT_TOOL*]
    set row -1
    foreach section [lsort -unique -dictionary [string toupper $sections]] {
        set_plant_tool $section [incr row]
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
    # So does a TOOL_NUMBER of its own, for a missed M6.
    if {[setting SIM_CUPCUT TOOL_NUMBER] eq ""} {
        follow sim_cupcut.0.tool-number iocontrol.0.tool-number
    }
    wire_plant_spindle [spindle]
}

loadrt sim_cupcut
if {[::cupcut::pins_exist]} ::cupcut::wire_plant
