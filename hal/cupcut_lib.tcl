# SPDX-License-Identifier: GPL-2.0-or-later
# Procs for adding a component to a machine without editing the machine's HAL files.
#
# They call `hal` itself, since TWOPASS hides haltcl's commands from other namespaces.

namespace eval ::cupcut {}

proc ::cupcut::refuse {message} {
    puts stderr "$::env(INI_FILE_NAME): $message"
    exit 1
}

# False in the first pass of TWOPASS, when no pins exist yet.
proc ::cupcut::pins_exist {} {
    expr {[info procs ::tp::passnumber] eq "" || [::tp::passnumber] > 0}
}

# ---- The INI file

# A section as a dict from each key, in upper case, to its values without trailing comments.
proc ::cupcut::section {name} {
    set found {}
    foreach spelling [lsearch -all -inline -exact -nocase [info globals] $name] {
        foreach {key values} [array get ::$spelling] {
            if {[string index $key 0] eq ";"} continue
            foreach value $values {
                dict lappend found [string toupper $key] [regsub {\s+[#;].*} $value ""]
            }
        }
    }
    return $found
}

proc ::cupcut::settings {section key} {
    set keys [section $section]
    if {[dict exists $keys $key]} {dict get $keys $key}
}

proc ::cupcut::setting {section key {default ""}} {
    lindex [concat [settings $section $key] [list $default]] 0
}

proc ::cupcut::flag_setting {section key} {
    set value [setting $section $key no]
    if {![string is boolean -strict $value]} {
        refuse "\[$section\]$key is '$value': give yes or no"
    }
    string is true $value
}

proc ::cupcut::mm_per_unit {} {
    set units [string tolower [setting TRAJ LINEAR_UNITS mm]]
    if {[string is double -strict $units]} {return [expr {1.0 / $units}]}
    expr {$units in {in inch imperial} ? 25.4 : 1.0}
}

# In machine units, from a value that may carry mm or in.
proc ::cupcut::length_setting {section key} {
    set value [setting $section $key 0]
    set pattern {^([-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?)\s*(mm|in|inch|)$}
    if {![regexp $pattern [string map {, .} [string tolower $value]] -> number unit]} {
        refuse "\[$section\]$key is '$value': give a length, such as 12.5, 12.5 mm or 0.5 in"
    }
    set mm [dict get [list "" [mm_per_unit] mm 1.0 in 25.4 inch 25.4] $unit]
    expr {[scan $number %f] * $mm / [mm_per_unit]}
}

# The pin with an axis's commanded position in machine coordinates.
proc ::cupcut::position_pin {letter} {
    set kinematics [string tolower [setting KINS KINEMATICS]]
    if {![regexp {^trivkins\M} $kinematics]} {return axis.$letter.pos-cmd}
    set letters xyzabcuvw
    regexp {coordinates=["']?([a-z]+)} $kinematics -> letters
    set pin joint.[string first $letter $letters].pos-cmd
    if {![exists pin $pin]} {
        refuse "\[KINS\]KINEMATICS has no joint for [string toupper $letter], which a lathe needs"
    }
    return $pin
}

# ---- HAL commands that have yet to run
#
# A pin can be on one signal only. If a POSTGUI file is going to put it on one, that file fails
# unless we have used the same name. So those files are read first.

# The commands in a HAL file and in the files that it sources, each as a list of words.
proc ::cupcut::commands_in {name {depth 0}} {
    set path [regsub {^LIB:} $name $::env(HALLIB_DIR)/]
    if {![file isfile $path]} {set path [file join $::env(HALLIB_DIR) $path]}
    if {$depth > 8 || [catch {open $path} channel]} {return {}}
    set text [string map [list "\\\n" " "] [read $channel]]
    close $channel
    set commands {}
    foreach line [split $text \n] {
        set words [regexp -all -inline {\S+} [regsub {#.*} $line ""]]
        lappend commands $words
        if {[lindex $words 0] eq "source"} {
            lappend commands {*}[commands_in [lindex $words 1] [expr {$depth + 1}]]
        }
    }
    return $commands
}

# Reads all that LinuxCNC will run after the HALFILE called `own_name`.
proc ::cupcut::read_later_commands {own_name} {
    set halfiles [settings HAL HALFILE]
    set own [lsearch -regexp $halfiles "(^|\[/:\])${own_name}(\\s|$)"]
    set lines [concat [lrange $halfiles $own+1 end] [settings HAL POSTGUI_HALFILE]]
    if {$own < 0} {set lines [settings HAL POSTGUI_HALFILE]}
    lappend lines {*}[settings DISPLAY GLADEVCP] {*}[settings DISPLAY EMBED_TAB_COMMAND]

    variable later {}
    foreach name [regexp -all -inline {\S+\.(?:hal|tcl)\M} [join $lines]] {
        lappend later {*}[commands_in $name]
    }
    foreach line [concat [settings HAL HALCMD] [settings HAL POSTGUI_HALCMD]] {
        lappend later [regexp -all -inline {\S+} $line]
    }
}

# The name of the signal that a later command puts this pin on, or "".
proc ::cupcut::later_signal {pin} {
    variable later
    foreach words $later {
        set words [lsearch -all -inline -not -regexp $words {^(<=|=>|<=>)$}]
        if {$pin ni $words} continue
        switch -- [lindex $words 0] {
            net - linksp {return [lindex $words 1]}
            linkps {return [lindex $words 2]}
        }
    }
}

# Whether a later command links or sets this pin or signal.
proc ::cupcut::claimed_later {name} {
    variable later
    foreach words $later {
        if {$name in $words && [lindex $words 0] in {net newsig linksp linkps setp}} {return 1}
    }
    return 0
}

# ---- Pins and signals

# `kind` is pin, sig or funct.
proc ::cupcut::exists {kind name} {
    expr {$name in [regexp -all -inline {\S+} [hal list $kind $name]]}
}

# The signal that a pin is on, or "".
proc ::cupcut::signal_of {pin} {
    foreach line [split [hal show pin $pin] \n] {
        set words [regexp -all -inline {\S+} $line]
        if {[lindex $words 4] eq $pin} {return [lindex $words 6]}
    }
}

proc ::cupcut::is_free {pin} {
    expr {[exists pin $pin] && [signal_of $pin] eq "" && ![claimed_later $pin]}
}

# Puts a pin on a signal, unless it is on one, and returns the signal's name.
proc ::cupcut::signal_for {pin new_name} {
    foreach signal [list [signal_of $pin] [later_signal $pin] $new_name] {
        if {$signal ne ""} break
    }
    hal net $signal $pin
    return $signal
}

# Lets `reader` read the pin `source`, unless the machine's files have their own plan for it.
proc ::cupcut::follow {reader source} {
    if {![is_free $reader]} return
    hal net [signal_for $source cupcut-[lindex [split $reader .] end]] $reader
}

# Puts a component's pins `in` and `out` between the input pin `target` and its writer, if any.
proc ::cupcut::splice {target in out} {
    set signal [signal_of $target]
    if {$signal ne ""} {
        hal net $signal $in
        hal unlinkp $target
    } elseif {[signal_of $in] eq ""} {
        hal setp $in [hal getp $target]
    }
    hal net [signal_for $out cupcut-[lindex [split $out .] end]] $target
}

# ---- Threads

# The thread that runs motion-controller, and that function's place in it.
proc ::cupcut::motion_place {} {
    foreach line [split [hal show thread] \n] {
        regexp {^\s*\d+\s+(?:YES\s+|NO\s+)?(\S+)\s+\(} $line -> thread
        if {[regexp {^\s*(\d+)\s+motion-controller\s*$} $line -> place]} {
            return [list $thread $place]
        }
    }
    refuse "motion-controller is in no thread yet: move this HALFILE line below the machine's own"
}
