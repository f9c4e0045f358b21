Reads n and a row of the digits 0 and 1; prints the row after every 10000 generations of the
automaton "rule 30"; n times
Unpredictable branches in a walk over frames of five cells: in use; state; left neighbour; scratch

read a decimal number up to the end of its line
>,----------[-->++++++[-<------>]<<[->++++++++++<]>[-<+>],----------]
read the row
>>>>>>>>>,----------[-->++++++[-<------>]<[->+<]+>>>>>,----------]<<<<<[<<<<<]<<<<<[
  ->>++++++++++[-<++++++++++>]<[
    ->>++++++++++[-<++++++++++>]<[
      ->>>>>>>>[
        hand the state on; add that of the right neighbour
        >[->>+>>>>+<<<<<<]>>>>>[-<<<+>+>>]<<[->>+<<]<[[-]<<+>>]
        a live left neighbour turns the result over
        <[[-]>+<<[->>-<<]>>[-<<+>>]<]>>>
      ]
      the last state becomes the left neighbour of the first in the next generation
      >>[-<<<<<+>>>>>]<<<<<<<[>>[-<<<<<+>>>>>]<<<<<<<]>>[->>>>>+<<<<<]<<<<<
    ]<
  ]
  print the row
  >>>>>>>>>[>[->>+>+<<<]>>>[-<<<+>>>]++++++[-<++++++++>]<.[-]>>]>++++++++++.[-]<<<<<<[<<<<<]
  <<<<<
]
