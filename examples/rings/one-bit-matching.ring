# Maximal matching with one bit, after Klinkhamer and Ebnenasir's tool protocon. It stabilises at every size.
# A process whose bit is set is matched with its right neighbour.
var paired: bool

if paired and right.paired then paired := false
if not (left.paired or paired or right.paired) then paired := true

legitimate: no paired and right.paired
legitimate: all left.paired or paired or right.paired
