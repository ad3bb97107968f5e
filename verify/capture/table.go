package capture

import (
	"encoding/csv"
	"io"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/lfsrsim/lfsrsim/internal/setting"
)

// A table is a CSV file: its header, and what its preamble says.
type table struct {
	layout      string
	delimiter   string
	names       []string
	radixes     map[string]int // by name
	start       int            // the index of the first row among the lines
	transitions bool           // rows are changes, not samples
	repeatsLast bool
	sampleRate  float64
}

func (t *table) fields(text string) []string {
	var fields []string
	switch {
	case t.delimiter == " ":
		return strings.Fields(text)
	case strings.Contains(text, `"`):
		r := csv.NewReader(strings.NewReader(text))
		r.Comma, r.LazyQuotes, r.TrimLeadingSpace = rune(t.delimiter[0]), true, t.delimiter != "\t"
		fields, _ = r.Read() // a line that it cannot read then has too few fields
	default:
		fields = strings.Split(text, t.delimiter)
	}
	for i, f := range fields {
		fields[i] = strings.TrimSpace(f)
	}
	for len(fields) > 0 && fields[len(fields)-1] == "" {
		fields = fields[:len(fields)-1]
	}
	return fields
}

var (
	numericField = regexp.MustCompile(`^[-+]?[\d.,]+([eE][-+]?\d+)?$|^\d{4}-\d\d-\d\d[T ]`)
	channelsLine = regexp.MustCompile(`^;\s*Channels[^:]*:(.*)`)
	rateLine     = regexp.MustCompile(`(?i)samplerate:\s*([\d.]+)\s*([kMG]?)`)
	radixRow     = regexp.MustCompile(`(?i)^radix\pZ*\p{Pd}`)
	timeColumn   = regexp.MustCompile(`(?i)^(time(stamp)?\b.*|(nano|micro|milli)?seconds)$`)
	indexColumn  = regexp.MustCompile(`(?i)^(sample( in (buffer|window)|s| ?(number|index|no\.?))?|trigger|cycle|index|#|)$`)
)

func isComment(text string) bool {
	return strings.HasPrefix(text, ";") || strings.HasPrefix(text, "# ") || strings.HasPrefix(text, "//") || strings.HasPrefix(text, "META")
}

func isDatum(field string) bool {
	return field != "" && isValue(field) || numericField.MatchString(field)
}

// findTable looks for a header over rows of values. The header is the last line before them,
// since whatever is above it is a title. It returns nil if the file is just a list.
func findTable(head []line) *table {
	var best *table
	for _, delimiter := range []string{",", ";", "\t", " "} {
		t := &table{layout: "CSV", delimiter: delimiter, radixes: map[string]int{}}
		if t.locate(head) && (best == nil || len(t.names) > len(best.names) && delimiter != " ") {
			best = t
		}
	}
	return best
}

func (t *table) locate(head []line) bool {
	var header, channels []string
	prose := 0
	for i, l := range head {
		if len(l.text) > 1<<20 || prose > maxTitle+1000 {
			return false
		}
		if m := channelsLine.FindStringSubmatch(l.text); m != nil {
			channels = strings.FieldsFunc(m[1], func(c rune) bool { return c == ',' || c == ';' })
		}
		if m := rateLine.FindStringSubmatch(l.text); m != nil {
			t.sampleRate, _ = strconv.ParseFloat(m[1]+map[string]string{"k": "e3", "m": "e6", "g": "e9"}[strings.ToLower(m[2])], 64)
		}
		fields := t.fields(l.text)
		if isComment(l.text) || len(fields) == 0 {
			continue
		}
		if t.preamble(fields, header) {
			continue
		}
		// A header may be made of hex letters, as in a,b, but then it is the first line.
		if data := len(slices.DeleteFunc(slices.Clone(fields), func(f string) bool { return !isDatum(f) })); !isDatum(fields[0]) && 2*data <= len(fields) ||
			header == nil && channels == nil && !strings.ContainsAny(l.text, "0123456789") && len(fields) > 1 {
			header, prose = fields, prose+1
			continue
		}
		t.start = i
		return t.name(header, channels, fields)
	}
	return false
}

// preamble takes note of the lines that particular tools write above their rows.
func (t *table) preamble(fields, header []string) bool {
	switch name, isGroup := strings.CutSuffix(fields[0], "="); {
	case strings.EqualFold(fields[0], "Groups:"):
		t.layout, t.repeatsLast = "SignalTap CSV", true
	case isGroup && t.repeatsLast:
		t.radixes[strings.TrimSpace(name)] = radixNamed(fields[len(fields)-1])
	case slices.ContainsFunc(fields, radixRow.MatchString):
		for i, f := range fields[:min(len(fields), len(header))] {
			t.radixes[header[i]] = radixNamed(f)
		}
	default:
		return false
	}
	return true
}

func (t *table) name(header, channels, firstRow []string) bool {
	if channels != nil && t.delimiter != " " && len(firstRow)-len(channels) <= 1 && len(firstRow) >= len(channels) {
		t.layout, t.names = "sigrok CSV", []string{"time"}[:len(firstRow)-len(channels)]
		for _, c := range channels {
			t.names = append(t.names, strings.TrimSpace(c))
		}
		return true
	}
	if t.names = header; len(header) != len(firstRow) || len(header) < 2 {
		return false
	}
	switch first := strings.ToLower(strings.ReplaceAll(header[0], " ", "")); {
	case first == "sampleinbuffer":
		t.layout = "Vivado ILA CSV"
	case first == "time[s]":
		t.layout, t.transitions = "Saleae CSV", true
	case t.delimiter == " ":
		// Any title has words, and any list may have as many values on a line.
		t.layout = "a table"
		return indexColumn.MatchString(first) || timeColumn.MatchString(first)
	}
	return true
}

// A tableRows reads the rows after the header.
type tableRows struct {
	*table
	in           *lines
	time, window int // columns, or -1
	timed        bool
	origin       time.Time
	count        int
	lastWindow   int64
	held         *line // read ahead, to know which row is the last
	lastFields   []string
}

func (r *Reader) openTable(in *lines, t *table, o Options) error {
	in.drop(t.start)
	head, err := in.peek()
	if err != nil {
		return err
	}
	rows := &tableRows{table: t, in: in, time: -1, window: -1, timed: o.BitRate != 0, lastWindow: -1}
	var signals []signal
	for i, name := range t.names {
		switch {
		case timeColumn.MatchString(name) && rows.time < 0:
			rows.time = i
		case strings.EqualFold(name, "Sample in Window"):
			rows.window = i
		case !indexColumn.MatchString(name):
			signals = append(signals, newSignal(name, i))
			signals[len(signals)-1].radix = t.radixes[name]
		}
	}
	firstValues := func(s signal) (values []string) {
		for _, l := range head[:min(len(head), 1<<22/len(t.names)/len(t.names)+64)] {
			if fields := t.fields(l.text); s.slot < len(fields) && !isComment(l.text) {
				values = append(values, fields[s.slot])
			}
		}
		return values
	}
	switch {
	case t.transitions && o.Clock == "" && o.BitRate == 0:
		return setting.Errorf("a Saleae file lists changes, not samples; give its clock with {clock} (it has %s), or the {bit-rate}", listBuses(buses(signals)))
	case rows.timed && t.sampleRate == 0 && (rows.time < 0 || !t.transitions && !strings.HasSuffix(t.names[rows.time], "[s]")):
		return setting.Errorf("{bit-rate} needs a column of time in seconds, or a sample rate in the file")
	}
	r.layout = t.layout
	s, err := r.newSampler(signals, firstValues, o)
	if err == nil {
		s.nextRow = rows.next
	}
	return err
}

func (t *tableRows) nextLine() (l line, err error) {
	for l, err = t.in.next(); err == nil && (isComment(l.text) || strings.HasPrefix(l.text, "FRAME-")); {
		l, err = t.in.next()
	}
	return l, err
}

func (t *tableRows) next(r *row) (err error) {
	if t.held != nil {
		r.line, t.held = *t.held, nil
	} else if r.line, err = t.nextLine(); err != nil {
		return err
	}
	if r.values = t.fields(r.text); len(r.values) != len(t.names) {
		// Empty fields at the end of a row have been dropped, and do no harm unless they are read.
		if missing := len(t.names) - len(r.values); missing < 0 || strings.Count(r.text, t.delimiter) < len(t.names)-1 {
			return r.errorf("the row has %d fields, but the header has %d; it may be cut short", len(r.values), len(t.names))
		} else {
			r.values = append(r.values, make([]string, missing)...)
		}
	}
	if t.repeatsLast {
		following, err := t.nextLine()
		if err == io.EOF && slices.Equal(r.values[1:], t.lastFields) || err != nil && err != io.EOF {
			return err
		} else if err == nil {
			t.held = &following
		}
		t.lastFields = r.values[1:]
	}
	if t.window >= 0 {
		position, _ := strconv.ParseInt(r.values[t.window], 10, 64)
		r.newStart, t.lastWindow = position <= t.lastWindow, position
	}
	if t.count++; t.timed {
		return t.setTime(r)
	}
	return nil
}

func (t *tableRows) setTime(r *row) error {
	if t.sampleRate != 0 {
		r.seconds = float64(t.count) / t.sampleRate
		return nil
	}
	text := strings.ReplaceAll(r.values[t.time], ",", ".")
	var err error
	if r.seconds, err = strconv.ParseFloat(text, 64); err == nil {
		return nil
	}
	for _, layout := range []string{time.RFC3339Nano, "2006-01-02T15:04:05"} {
		if when, err := time.Parse(layout, strings.Replace(text, " ", "T", 1)); err == nil {
			if t.origin.IsZero() {
				t.origin = when
			}
			r.seconds = when.Sub(t.origin).Seconds()
			return nil
		}
	}
	return r.errorf("%q is not a time in seconds or ISO 8601", r.values[t.time])
}
