package main

import (
	"cmp"
	"regexp"
	"strings"
	"testing"

	"github.com/lfsrsim/lfsrsim/catalog"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// Each row takes a suggestion from what a command prints, and puts it to the test as $1.
func TestSuggestionsDoWhatTheySay(t *testing.T) {
	t.Parallel()
	const same = `same() { cmp <(lfsrsim gen $1 -n 99) <(lfsrsim gen $2 -n 99); }; `
	for _, c := range []struct{ line, suggestion, check string }{
		{"info prbs9", `Other form +(.*) gives the same bits`, `same prbs9 "prbs9 $1"`},
		{"info pcie --xnor", `Other form +(.*) gives the same bits`, `same "pcie --xnor" "pcie --xnor $1"`},
		{"gen taus88 --seed random -n 99 >first", `use (--seed \w+)`, `lfsrsim gen taus88 $1 -n 99 | cmp first`},
		{"info x^17+x^2+1", `primitive choice is (\S+)`, `lfsrsim info $1 | grep '131071 .*: maximal'`},
		{"info x^5+x^3", `did you mean (\S+)\?`, `same $1 taps:5,3`},
		{"info gnuradio:5:0x25", `write (\S+)`, `same $1 taps:5,3`},
		{"info xapp052:200", `try (\S+)`, `lfsrsim info $1 | grep ': maximal'`},
		{"info crc:width=16,poly=1021", `as in (poly=\S+)`, `lfsrsim info crc:width=16,$1 | grep 0x31C3`},
		{"hdl prbs7 --role counter --count 200", `design (\S+) picks`, `lfsrsim trace $1 --skip 199 -n 1 --format csv | grep ^199,1`},
		{"hdl 64b66b", `data add (--role \w+)`, `lfsrsim hdl 64b66b $1 | grep 'input.*data_in'`},
		{"hdl prbs7 -o core.c", `write (-o \S+)`, `lfsrsim hdl prbs7 $1 && test -f core.c/prbs7.v`},
		{"hdl prbs7 -o core.h", `use lfsrsim (.*),`, `lfsrsim $1 prbs7 | grep prbs7_next`},
		{"hdl prbs7 -o core.py", `use lfsrsim (.*),`, `lfsrsim $1 prbs7 | grep 'class Model'`},
		{"gen prbs7 --format float -n 1", `use (--width \d+)`, `lfsrsim gen prbs7 --format float $1 | grep -v '^0$\|^0.5$'`},
		{"gen mt19937 --engine cycle --skip 2^80", `use (--engine \w+)`, `lfsrsim gen mt19937 --skip 2^80 $1`},
		{"locate taps:4,3 0xE --width 3", `give (--width 1)`, `lfsrsim locate taps:4,3 0xE $1 | grep 'cycle 1,'`},
		{"poly inverse 0x53", `as in (--mod \S+)`, `lfsrsim poly inverse 0x53 $1 | grep -F x^7+x^6+x^3+x`},
		{"poly table mul x^4+1", `lfsrsim (find \d+)`, `lfsrsim poly table mul $(lfsrsim $1 -n 1)`},
		{"gen prbs15 -w 8 --lsb-first --invert=false --format hex -n 99 >c.txt; lfsrsim compare prbs15 c.txt", `(--lsb-first=\w+ --invert=\w+)`, `lfsrsim compare prbs15 c.txt $1`},
	} {
		dir := t.TempDir()
		stdout, stderr, _ := shellRun(t, dir, "lfsrsim "+c.line)
		if m := regexp.MustCompile(c.suggestion).FindStringSubmatch(stdout + stderr); assert.NotNil(t, m, "%s\n%s%s", c.line, stdout, stderr) {
			stdout, stderr, status := shellRun(t, dir, same+"set -- '"+m[1]+"'; "+c.check)
			assert.Zero(t, status, "%s suggests %s\n%s%s", c.line, m[1], stdout, stderr)
		}
	}
}

var aboutAnotherCore = regexp.MustCompile(`For [^.]*, emit a core`)

// A header names flags that would change its core. The core must be able to have each.
func TestHeadersSuggestFlagsThatSuitTheirCore(t *testing.T) {
	t.Parallel()
	hdl, _, err := newRoot(&console{}).Find([]string{"hdl"})
	require.NoError(t, err)
	lines := []string{"prbs7 --patterns prbs9", "64b66b --role scrambler", "prbs7 --role scrambler", "prbs7 --role checker", "prbs31 -w 32 --load"}
	for _, e := range catalog.Entries() {
		if e.Circuit {
			lines = append(lines, "'"+cmp.Or(e.Example, e.Name)+"'")
		}
	}
	tried := 0
	for _, line := range lines {
		header, _, _ := strings.Cut(mustRun(t, ".", "lfsrsim hdl "+line), "\nmodule ")
		header = aboutAnotherCore.ReplaceAllString(strings.ReplaceAll(header, "\n//", " "), "")
		for _, m := range flagMention.FindAllStringSubmatch(header, -1) {
			flag := hdl.Flags().Lookup(strings.TrimLeft(m[1], "-"))
			if assert.NotNil(t, flag, "%s: %s", line, m[1]) && flag.NoOptDefVal != "" {
				_, stderr, status := shellRun(t, ".", "lfsrsim hdl "+line+" "+m[1])
				assert.Zero(t, status, "the header of %s suggests %s: %s", line, m[1], stderr)
				tried++
			}
		}
	}
	require.NotZero(t, tried)
}
