t BogusForth: the start below 10000 with the longest Collatz chain.
def next %2m[3*1+][2/]?
def steps 0$[%1>][next $1+$]#;
1n!
[10000n:>][
  n:steps %L:>[L! n:S!][;]?
  n:1+n!
]#
S:i" takes "i L:i" steps"i.
