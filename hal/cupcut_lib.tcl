# SPDX-License-Identifier: GPL-2.0-or-later
# Procs for adding a component to a machine without editing the machine's HAL files.
#
# They call `hal` itself, since TWOPASS hides haltcl's commands from other namespaces.

namespace eval ::cupcut {}

# The file that the user edits, not LinuxCNC's expansion of it.
proc ::cupcut::ini_file {} {
    regsub {\.expanded$} $::env(INI_FILE_NAME) ""
}

proc ::cupcut::refuse {message {place ""}} {
    puts stderr "[expr {$place eq "" ? [ini_file] : $place}]: $message"
    exit 1
}

# False in the first pass of TWOPASS, when no pins exist yet.
proc ::cupcut::pins_exist {} {
    expr {[info procs ::tp::passnumber] eq "" || [::tp::passnumber] > 0}
}

# ---- [CUPCUT], which only the command reads, so that it means what `cupcut check` says

# Runs a verb on the INI file, and returns what it prints.
proc ::cupcut::run_verb {args} {
    if {[auto_execok cupcut] eq ""} {refuse "the command `cupcut` is not on the PATH: install it"}
    if {[catch {exec cupcut {*}$args [ini_file] 2>@ stderr} printed]} {
        refuse "cupcut refused its setup, for the reasons above; `cupcut check` repeats them"
    }
    return $printed
}

proc ::cupcut::read_wiring_keys {} {
    variable values {}
    variable places {}
    foreach line [split [run_verb check --wiring] \n] {
        regexp {^(\S+) (\S+) (.*)} $line -> key value place
        dict set values $key $value
        dict set places $key $place
    }
}

# A flag is 1 or 0, and a length is in machine units.
proc ::cupcut::wiring_key {key {default ""}} {
    variable values
    if {[dict exists $values $key]} {dict get $values $key} else {return $default}
}

proc ::cupcut::refuse_key {key reason} {
    variable places
    refuse "\[CUPCUT\]$key is '[wiring_key $key]': $reason" [dict get $places $key]
}

proc ::cupcut::mm_per_unit {} {
    wiring_key machine-unit
}

proc ::cupcut::spindle {} {
    set spindle spindle.[wiring_key SPINDLE 0]
    if {![exists pin $spindle.revs]} {
        refuse_key SPINDLE "give the number of a spindle, counting from 0"
    }
    return $spindle
}

# ---- The other sections, as LinuxCNC has read them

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

# `kind` is pin, sig, comp or funct.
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

# A name for a new signal, from the last part of a pin's, and its axis if it has one.
proc ::cupcut::name_after {pin} {
    return cupcut-[string map {. -} [regexp -inline {(?:\m[xz]\.)?[^.]+$} $pin]]
}

# Lets `reader` read the pin `source`, unless the machine's files have their own plan for it.
proc ::cupcut::follow {reader source} {
    if {![is_free $reader]} return
    hal net [signal_for $source [name_after $reader]] $reader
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
    hal net [signal_for $out [name_after $out]] $target
}

# The same between the output pin `source` and its readers, if it has a signal.
proc ::cupcut::splice_after {source in out} {
    set signal [signal_of $source]
    if {$signal eq ""} return
    hal unlinkp $source
    hal net [signal_for $in [name_after $in]] $source
    hal net $signal $out
}

# The pins by which motion takes external offsets, with the enable of each axis first.
proc ::cupcut::offset_pins {} {
    foreach letter {x z} {
        foreach kind {enable counts scale clear} {lappend pins axis.$letter.eoffset-$kind}
    }
    return $pins
}

# Motion would take the change from one writer's count to the other's for an offset. So the enable
# goes first, and is off until all are joined.
proc ::cupcut::splice_offsets {args} {
    foreach pin [offset_pins] {
        regexp {^axis\.(.)\.eoffset-(.*)} $pin -> letter kind
        splice $pin cupcut-retract.$letter.$kind-in cupcut-retract.$letter.$kind-out
    }
    hal setp cupcut-retract.joined 1
}

# ---- Positions

# Puts in the INI's values for [SECTION]KEY, [SECTION](KEY) and $::SECTION(KEY).
proc ::cupcut::with_ini_values {text} {
    set pattern {\[(\w+)\](?:\((\w+)\)|(\w+))|\$(?:::)?(\w+)\((\w+)\)}
    foreach {whole hal_section in_brackets bare tcl_section tcl_key} [regexp -all -inline $pattern $text] {
        set value [setting $hal_section$tcl_section [string toupper $in_brackets$bare$tcl_key] $whole]
        set at [string first $whole $text]
        set text [string replace $text $at $at+[expr {[string length $whole] - 1}] $value]
    }
    return $text
}

# The line that loads trivkins. It need not be what [KINS]KINEMATICS says.
proc ::cupcut::trivkins_line {} {
    foreach halfile [settings HAL HALFILE] {
        foreach words [commands_in [regsub {\s.*} $halfile ""]] {
            if {"loadrt" ni $words} continue
            set line [with_ini_values [join $words]]
            if {[regexp {\mloadrt\s+trivkins\M} $line]} {return $line}
        }
    }
    setting KINS KINEMATICS
}

# Each joint's letter in turn; or "" if joints are not axes, or if the files leave it in doubt.
proc ::cupcut::joint_letters {} {
    if {![exists comp trivkins]} return
    set line [string tolower [trivkins_line]]
    if {[regexp {coordinates=["']?([xyzabcuvw]+)["']?(?:\s+\w+=|\s*$)} $line -> letters]} {
        return $letters
    }
    # A script may have computed the letters. Then they differ from the default, as [TRAJ] shows.
    set stated [regsub -all {\s} [string tolower [setting TRAJ COORDINATES]] ""]
    set joints [llength [lsearch -all [hal list pin joint.] joint.*.motor-pos-cmd]]
    set default [string range xyzabcuvw 0 $joints-1]
    if {[string match *coordinates=* $line]} return
    if {[string length $stated] != $joints || $stated eq $default} {return $default}
}

# Loads what adds the external offsets to axis.L.pos-cmd, unless that is done.
proc ::cupcut::load_position_sums {} {
    if {[exists comp cupcut_position]} return
    hal loadrt cupcut_position names=cupcut-x,cupcut-z
    lassign [motion_place] thread place
    foreach letter {x z} {
        hal addf cupcut-$letter $thread [incr place]
        foreach pin {pos-cmd eoffset} {
            hal net [signal_for axis.$letter.$pin cupcut-$letter-$pin] cupcut-$letter.$pin
        }
    }
}

# The pin with an axis's commanded position in machine coordinates, external offset included.
proc ::cupcut::position_pin {letter} {
    set letters [joint_letters]
    if {$letters eq ""} {
        load_position_sums
        return cupcut-$letter.out
    }
    set pin joint.[string first $letter $letters].pos-cmd
    if {![exists pin $pin]} {
        refuse "trivkins has no joint for [string toupper $letter], which a lathe needs: see its coordinates="
    }
    return $pin
}

# ---- Threads

# The thread that runs a function, and the function's place in it; or "".
proc ::cupcut::function_place {name} {
    foreach line [split [hal show thread] \n] {
        regexp {^\s*\d+\s+(?:YES\s+|NO\s+)?(\S+)\s+\(} $line -> thread
        if {[regexp {^\s*(\d+)\s+(\S+)\s*$} $line -> place function] && $function eq $name} {
            return [list $thread $place]
        }
    }
}

proc ::cupcut::motion_place {} {
    set found [function_place motion-controller]
    if {$found ne ""} {return $found}
    refuse "motion-controller is in no thread yet: move this HALFILE line below the machine's own"
}
