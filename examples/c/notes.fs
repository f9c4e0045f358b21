\ Keeps notes in an SQLite database. Each line of input is a command:
\   add TEXT   stores a note      find TEXT   lists those that hold a text      count   counts them
\
\   bfc build notes.fs && echo 'add buy milk' | ./notes notes.db

c-library sqlite
  s" sqlite3" add-lib
  \c #include <sqlite3.h>
  c-function db-open     sqlite3_open         s a -- n
  c-function db-close    sqlite3_close        a -- n
  c-function db-message  sqlite3_errmsg       a -- s
  c-function db-exec     sqlite3_exec         a s func 0 0 -- n
  c-function db-prepare  sqlite3_prepare_v2   a a n a 0 -- n
  c-function db-bind     sqlite3_bind_text    a n a n 0 -- n
  c-function db-step     sqlite3_step         a -- n
  c-function db-finalize sqlite3_finalize     a -- n
  c-function db-integer  sqlite3_column_int64 a n -- n
  c-function db-text     sqlite3_column_text  a n -- s
  c-value    DB-ROW      SQLITE_ROW           -- n
  c-callback on-row:     a n{int} a a -- n
end-c-library

variable database
: check ( status -- ) if ." SQLite says: " database @ db-message type cr 1 (bye) then ;
: run-sql ( addr u callback -- ) >r database @ -rot r> db-exec check ;

\ The text takes the place of the `?`, and must stay where it is until the statement is finalized.
: statement ( text u sql u -- statement )
  {: text length sql size | w^ handle :}
  database @ sql size handle db-prepare check
  handle @ 1 text length db-bind check  handle @ ;
: row? ( statement -- flag ) db-step DB-ROW = ;

: add ( addr u -- )
  s" insert into notes (text) values (?)" statement dup db-step drop db-finalize check ;

: find-notes ( addr u -- )
  s" select id, text from notes where instr(text, ?) order by id" statement
  begin dup row? while dup 0 db-integer 3 .r ." : " dup 1 db-text type cr repeat
  db-finalize check ;

: show-count ( data columns values names -- status )
  drop @ cstring>sstring type ."  notes" cr 2drop 0 ;
: count-notes ( -- ) s" select count(*) from notes" ['] show-count on-row: run-sql ;

: obey ( addr u -- )
  bl $split 2swap
  2dup s" add" str= if 2drop add exit then
  2dup s" find" str= if 2drop find-notes exit then
  2dup s" count" str= if 2drop 2drop count-notes exit then
  ." unknown command: " type cr 2drop ;

create line 1000 allot
: main ( -- )
  next-arg dup 0= if 2drop s" notes.db" then database db-open check
  s" create table if not exists notes (id integer primary key, text)" 0 run-sql
  begin line 1000 stdin read-line throw while line swap obey repeat drop
  database @ db-close check ;
main
