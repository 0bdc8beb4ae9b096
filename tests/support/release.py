"""The LinuxCNC that the tests run on, which may be installed or built in place."""
import os
from pathlib import Path

import linuxcnc

FROM_2_10 = tuple(map(int, linuxcnc.version.split("~")[0].split(".")[:2])) >= (2, 10)

HOME = Path(os.environ.get("EMC2_HOME", "/usr"))
IN_PLACE = (HOME / "scripts/rip-environment").exists()
if IN_PLACE:
    MODULES = HOME / "rtlib"
    HALLIB = HOME / "lib/hallib"
    NCFILES = HOME / "nc_files"
    NML_FILE = HOME / "configs/common/linuxcnc.nml"
    SAMPLE_CONFIGS = HOME / "configs"
else:
    MODULES = Path("/usr/lib/linuxcnc/modules")
    HALLIB = Path("/usr/share/linuxcnc/hallib")
    NCFILES = Path("/usr/share/linuxcnc/ncfiles")
    NML_FILE = Path("/usr/share/linuxcnc/linuxcnc.nml")
    SAMPLE_CONFIGS = Path("/usr/share/doc/linuxcnc/examples/sample-configs")
