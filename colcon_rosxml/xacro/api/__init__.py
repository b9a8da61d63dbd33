"""The Python API, for launch files and simulators. ``expander`` is our own, and ``stand_in`` is xacro's."""

from colcon_rosxml.xacro.api.expander import Expander as Expander
from colcon_rosxml.xacro.api.expander import Result as Result
from colcon_rosxml.xacro.api.expander import expand as expand
from colcon_rosxml.xacro.api.stand_in import StandIn
from colcon_rosxml.xacro.api.stand_in import open_output as open_output

_stand_in = StandIn()
load_yaml = _stand_in.load_yaml
parse = _stand_in.parse
process = _stand_in.process
process_doc = _stand_in.process_doc
process_file = _stand_in.process_file
XacroException = StandIn.XacroException
