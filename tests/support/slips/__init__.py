"""Seeded sequences of an operator's slips, for the fast rig and for a whole LinuxCNC.

    shop         draws a lathe, its tools and a program
    shift        draws what the operator does and forgets, and keeps the truth
    interpreter  stands in for LinuxCNC's; on_linuxcnc checks that the two agree
    judge        the rules: which stop is true, and which overload is excused
    on_rig, on_linuxcnc, proof
"""
