# Makes a man page from a template. A line "@help COMMAND" stands for that command's --help,
# so the options are described once, in the programs. Needs -v bin=FOLDER version=X out=FILE.

function roff(text) {
    gsub(/\\/, "\\\\e", text)
    gsub(/-/, "\\-", text)
    gsub(/'/, "\\(aq", text)
    return "\\&" text
}

function put(line) {
    print line > out
}

function put_help(command,    line, part, call, name) {
    call = "'" bin "'/" command " --help"
    part = "usage"
    put(".nf")
    while ((call | getline line) > 0) {
        if (line ~ /^[A-Z][A-Za-z ]*:$/) {
            part = line == "Examples:" ? "examples" : "options"
            put(".fi\n.SS " substr(line, 1, length(line) - 1) (part == "examples" ? "\n.nf" : ""))
        } else if (line == "") {
            part = part == "usage" ? "prose" : part
            put(part == "options" ? ".PD" : ".fi\n.PP")
        } else if (part == "options" && line ~ /^  [^ ]/) {
            # An option and its value are padded to 25 columns; if longer, one space follows.
            match(substr(line, 28), / /)
            name = substr(line, 3, 24 + RSTART)
            sub(/ +$/, "", name)
            put(".TP\n.B " roff(name) "\n" roff(substr(line, 28 + RSTART)))
        } else {
            sub(/^(Usage:)? +/, "", line)
            put(roff(line))
        }
    }
    put(".fi")
    if (close(call) != 0 || part != "examples") {
        exit 1
    }
}

$1 == "@help" {
    put_help(substr($0, 7))
    next
}

{
    sub(/@version/, version)
    put($0)
}
