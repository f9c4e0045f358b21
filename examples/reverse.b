Prints each line of the input backward; every line must end in a line feed

The first cell stays zero and marks where a line starts
>,[
  store bytes less ten until that gives zero
  ----------[>,----------]
  print them from the last to the first
  <[++++++++++.[-]<]
  end the line; at the end of the input the next read leaves a zero
  >++++++++++.[-],
]
