# SPDX-License-Identifier: GPL-2.0-or-later
# Adds cupcut to a lathe. Below the machine's own HALFILE lines, put
#
#     HALFILE = LIB:cupcut.tcl
#
# and give a [CUPCUT] section. The manual's page on wiring lists its keys.

# The library lies beside this file's real path, or else in LinuxCNC's own folder. End no line here
# with a backslash: TWOPASS would then run a copy of this file from /tmp.
set library [file dirname [file dirname [file normalize [info script]/_]]]
if {![file exists $library/cupcut_lib.tcl]} {set library $::env(HALLIB_DIR)}
source $library/cupcut_lib.tcl

# Straight after motion-controller, cupcut sees this period's positions, and a generating
# cutter's command reaches its drive together with Z's. Only the sums of positions come between.
proc ::cupcut::add_functions {} {
    lassign [motion_place] thread place
    if {[exists comp cupcut_position]} {incr place 2}
    hal addf cupcut.0 $thread [incr place]
    hal addf cupcut-share $thread [incr place]
}

proc ::cupcut::wire_machine {} {
    foreach letter {x z} {
        follow cupcut.0.$letter-pos [position_pin $letter]
        follow cupcut.0.$letter-tool-offset motion.tooloffset.$letter
    }
    follow cupcut.0.motion-type motion.motion-type
    follow cupcut.0.distance-to-go motion.distance-to-go
    follow cupcut.0.homed motion.is-all-homed
    follow cupcut.0.tool-number iocontrol.0.tool-number
    hal setp cupcut.0.find-center [expr {[wiring_key X_CENTER] eq "" && [is_free cupcut.0.x-center]}]
    hal setp cupcut.0.x-center [wiring_key X_CENTER 0]
    hal setp cupcut.0.roll-datum [wiring_key ROLL_DATUM 0]
}

# Joins a pin of cupcut to the signal or pin that a key names. Returns whether the key is there.
proc ::cupcut::wire_named {key pin} {
    set name [wiring_key $key]
    if {$name eq ""} {return 0}
    if {[exists pin $name]} {
        set name [signal_for $name cupcut-$pin]
    } elseif {![exists sig $name] && ![claimed_later $name]} {
        refuse_key $key "no signal or pin has that name"
    }
    if {[catch {hal net $name cupcut.0.$pin} reason]} {
        refuse_key $key "it cannot be joined to cupcut.0.$pin: [string trim $reason]"
    }
    return 1
}

proc ::cupcut::wire_spindle_encoder {} {
    follow cupcut.0.index-enable [spindle].index-enable
    if {[wire_named SPINDLE_SIGNAL spindle-revs]} return
    if {[is_free [spindle].revs] && [is_free cupcut.0.spindle-revs]} {
        refuse "nothing feeds [spindle].revs: name the encoder's position in \[CUPCUT\]SPINDLE_SIGNAL"
    }
    follow cupcut.0.spindle-revs [spindle].revs
}

proc ::cupcut::wire_knob {} {
    follow cupcut.0.operator-override cupcut-share.knob-out
    set most [setting DISPLAY MAX_FEED_OVERRIDE]
    if {[string is double -strict $most]} {hal setp cupcut-share.max-override $most}
    if {[exists pin halui.feed-override.value]} {
        follow cupcut-share.knob-in halui.feed-override.value
    } elseif {[is_free cupcut-share.knob-in]} {
        puts stderr "cupcut cannot see the feed override knob: add HALUI = halui to \[HAL\]"
    }
}

# Takes over motion's pins. One that a later file claims is left to cupcut_late.tcl.
proc ::cupcut::wire_outputs {library} {
    foreach pin {feed-override hold fault jog-stop} {follow cupcut-share.$pin cupcut.0.$pin}
    set targets {splice motion.adaptive-feed feed splice motion.feed-hold hold}
    # M53 P0 masks feed-hold, and M49 masks feed-inhibit.
    lappend targets splice motion.feed-inhibit feed-inhibit splice motion.jog-stop jog-stop
    if {[wiring_key STOP_SPINDLE 0]} {
        lappend targets splice [spindle].inhibit inhibit splice_after [spindle].on on
    }
    foreach {how target kind} $targets {
        set command [list $how $target cupcut-share.$kind-in cupcut-share.$kind-out]
        if {[claimed_later $target]} {
            exec haltcl $library/cupcut_late.tcl {*}$command &
        } else {
            {*}$command
        }
    }
}

# Takes over the external offsets of X and Z. The machine's own, if it has any, pass through.
proc ::cupcut::wire_retract {library} {
    hal loadrt cupcut_retract names=cupcut-retract
    lassign [function_place cupcut-share] thread place
    hal addf cupcut-retract $thread [incr place]
    follow cupcut-retract.machine-on motion.motion-enabled
    follow cupcut-retract.homed motion.is-all-homed
    follow cupcut.0.retract-ready cupcut-retract.ready
    follow cupcut.0.retract-arrived cupcut-retract.arrived
    foreach letter {x z} {
        follow cupcut-retract.$letter.retract cupcut.0.retract-$letter
        follow cupcut-retract.$letter.eoffset axis.$letter.eoffset
        follow cupcut-retract.$letter.request axis.$letter.eoffset-request
    }
    set late {}
    foreach pin [offset_pins] {
        if {[claimed_later $pin]} {lappend late $pin}
    }
    if {$late eq ""} {
        splice_offsets
    } else {
        exec haltcl $library/cupcut_late.tcl splice_offsets {*}$late &
    }
}

proc ::cupcut::outputs_are_free {kind first count} {
    for {set number $first} {$number < $first + $count} {incr number} {
        if {![is_free [format motion.$kind-out-%02d $number]]} {return 0}
    }
    return 1
}

proc ::cupcut::highest_free_outputs {kind count} {
    set first [expr {[llength [hal list pin motion.$kind-out-]] - $count}]
    while {$first >= 0 && ![outputs_are_free $kind $first $count]} {incr first -1}
    return [expr {$first < 0 ? "" : $first}]
}

# The first of `count` outputs of motion in a row: as `key` says, or the highest free, or "".
proc ::cupcut::choose_outputs {key kind count} {
    set given [wiring_key $key]
    if {$given eq ""} {return [highest_free_outputs $kind $count]}
    if {![outputs_are_free $kind $given $count]} {
        refuse_key $key "it takes $count free motion.$kind-out from there on"
    }
    return $given
}

# The bore takes the output after the other three, or else the highest free. With none to spare,
# only a call that gives a bore is refused.
proc ::cupcut::wire_bore {next} {
    set analog [expr {[outputs_are_free analog $next 1] ? $next : [highest_free_outputs analog 1]}]
    if {$analog eq "" || ![is_free cupcut.0.stock-bore]} return
    follow cupcut.0.stock-bore [format motion.analog-out-%02d $analog]
    publish cupcut-blank-bore-out $analog
}

# A number for G-code to read as #<_hal[name]>.
proc ::cupcut::publish {name value} {
    hal newsig $name float
    hal sets $name $value
}

# The way from o<cupcut_blank> to the stock pins. The subroutine reads the signals at the end.
proc ::cupcut::wire_blank_call {} {
    if {[wiring_key ANALOG_OUT] eq "none"} return
    foreach pin {diameter face length new} {
        if {![is_free cupcut.0.stock-$pin]} return
    }
    # Beside named outputs there are either no numbered ones, or their numbers are not M64's and M68's.
    if {[string trim [hal list pin motion.dout-][hal list pin motion.aout-]] ne ""} {
        set remedy "state the blank with `cupcut stock` or the stock pins"
        puts stderr "cupcut: o<cupcut_blank> cannot work with motmod's names_dout or names_aout: $remedy"
        return
    }
    set analog [choose_outputs ANALOG_OUT analog 3]
    set digital [choose_outputs DIGITAL_OUT digital 1]
    if {$analog eq "" || $digital eq ""} {
        puts stderr "cupcut: no free outputs for o<cupcut_blank>: raise motmod's num_aio or num_dio"
        return
    }
    foreach pin {diameter face length} offset {0 1 2} {
        follow cupcut.0.stock-$pin [format motion.analog-out-%02d [expr {$analog + $offset}]]
    }
    follow cupcut.0.stock-new [format motion.digital-out-%02d $digital]
    foreach {name value} [list analog-out $analog digital-out $digital unit [mm_per_unit]] {
        publish cupcut-blank-$name $value
    }
    hal setp cupcut.0.stock-by-call 1
    wire_bore [expr {$analog + 3}]
}

proc ::cupcut::wire {library} {
    read_later_commands cupcut.tcl
    add_functions
    run_verb load
    read_wiring_keys
    wire_machine
    wire_spindle_encoder
    wire_named CUTTER_SIGNAL cutter-revs
    wire_named LOAD_SIGNAL load-in
    wire_named CUTTER_COMMAND_SIGNAL cutter-revs-cmd
    wire_named CUTTER_RPM_SIGNAL cutter-rpm-cmd
    wire_knob
    wire_blank_call
    wire_outputs $library
    if {[wiring_key RETRACT 0]} {wire_retract $library}
    hal setp cupcut.0.enable [wiring_key ENABLE 0]
    hal setp cupcut.0.watch-needed 1
    # It waits for task by itself, and ends when the module is unloaded.
    exec cupcut watch [ini_file] < /dev/null > /dev/null &
}

loadrt cupcut
loadrt cupcut_share names=cupcut-share
if {[::cupcut::pins_exist]} {::cupcut::wire $library}
