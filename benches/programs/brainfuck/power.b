Reads n and prints 7 to the power of 100 n
Long multiplication: a walk over the digits with a division by ten at each
A digit has a frame of seven cells: in use; digit; sum; quotient; three for the division

read a decimal number up to the end of its line
>,----------[-->++++++[-<------>]<<[->++++++++++<]>[-<+>],----------]
the number starts as 1
>>>>>>>>>>>>>+>+<<<<<<<<<<<<<<<[
  ->>++++++++++[-<++++++++++>]<[
    ->>>>>>>>>>>>>[
      add seven times the digit to the carry; divide by ten
      >[->+++++++<]>>>++++++++++<<[->>->+<[>-]>[-<++++++++++<+>>>]<<<<]++++++++++>>[-<<->>]<
      <[-<+>]
      a carry puts the next frame in use
      >[>>>>[-]+<<<<[->>>>>>+<<<<<<]]>>>>
    ]<<<<<<<[<<<<<<<]<<<<<<
  ]<
]
print the digits from the highest down
>>>>>>>>>>>>>>[>>>>>>>]<<<<<<<[>>++++++[-<++++++++>]<.[-]<<<<<<<<]++++++++++.[-]
