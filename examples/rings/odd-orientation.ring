# Orientation of a ring of odd size, after Hoepman (1994). It has an escape at size 3.
# The fault is in the last line, which is not Hoepman's: it asks for one direction, whatever the colours and phases are.
var black, phase, east: bool
sizes 3, 5, ...
let between = left.black != right.black
let like_left = black = left.black
let like_phase = if like_left then left.phase else right.phase
let unlike_phase = if like_left then right.phase else left.phase

if not between and (like_left or phase) then black := not left.black, phase := false
if between and phase = like_phase then phase := not phase
if between and like_phase and not phase and not unlike_phase then black := not black, phase := true, east := like_left

legitimate: all east = left.east
