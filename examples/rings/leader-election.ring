# Leader election without identifiers, after Huang (1993), which needs a prime size. It has a deadlock at size 4.
sizes 3..5
var label: 0..N - 1
let gap = (label - left.label) mod N

if right.gap = 0 or (gap != 0 and gap < right.gap) then label := label + 1 (mod N)

legitimate: all gap = right.gap and gap != 0
legitimate: exactly one label = 0
