Reads n; for each a from n down to 1 prints the sum modulo 256 of gcd(a b; c) over all b up to 32
and c up to 255; where the product a b is taken modulo 256
Nested counting loops with the pointer at known places; remainders by counting down

read a decimal number up to the end of its line
>,----------[-->++++++[-<------>]<<[->++++++++++<]>[-<+>],----------]<[
  >>>>>>++++[-<<<<<++++++++>>>>>]<<<<<[
    >-[
      x is a times b; y is c
      <<[->>>>>>>+<+<<<<<<]>>>>>>[-<<<<<<+>>>>>>]>[-<<<<<<[->>>+>>+<<<<<]>>>>>[-<<<<<+>>>>>]
      >]<<<<<[->>>+>+<<<<]>>>>[-<<<<+>>>>]
      Euclid's algorithm
      <[
        r becomes x modulo y
        [->>>+<<+<]>[-<+>]<<[->>>+>->+<[>-]>[-<<[->+<]>>>]<<<<<<]
        x and y become y and r
        >>>>[-]<<<[-<+>]>>[-<<+>>]<<
      ]<[-<+>]<<-
    ]<-
  ]
  print the sum
  >>>>>++++++++++<<<[->>>->+<[>-]>[-<++++++++++<<+>>>>]<<<<<]++++++++++>>>[-<<<->>>]++++++++
  ++<<[->>->+<[>-]>[-<++++++++++<+>>>]<<<<]++++++++++>>[-<<->>]++++++[-<++++++++>]<.[-]>++++
  ++[-<<++++++++>>]<<.[-]>>++++++[-<<<++++++++>>>]<<<.[-]>>>++++++++++.[-]<<<<<<-
]
