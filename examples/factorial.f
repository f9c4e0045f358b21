{ FALSE: factorials, by recursion. }
[$1>[$1-f;!*]?]f:
1[$13\>][$."! = "$f;!.10,1+]#%
