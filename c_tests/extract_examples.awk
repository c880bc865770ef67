# Writes each `c` block of a Markdown page to PREFIX-LINE.c. A `text` block straight after one is
# what it prints, and goes to PREFIX-LINE.expected. It fails if the page has no example.

file && /^```/ { close(file); file = ""; next }
file           { print > file; next }
/^```c$/       { name = prefix "-" NR; file = name ".c"; found = 1; next }
name && /^```text$/ { file = name ".expected" }
NF             { name = "" }
END            { exit !found }
