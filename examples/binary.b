Prints each byte of the input in binary; one to a line

,[
  eight times: halve the number and leave the remainder behind
  [->>>+<<<]>>++++++++[
    >[->>>+>[[-]<-<+>>]<[->+<]<<<]>>>>[-<<<<+>>>>]<<<<<-[->>+<<]+>>
  ]
  print the remainders from the last to the first
  <<[-++++++[->++++++++<]>.[-]<<<]++++++++++.[-],
]
