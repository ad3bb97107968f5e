package stats

import "github.com/lfsrsim/lfsrsim/internal/setting"

// A Meaning says what the failure of a test shows about the values.
type Meaning string

// The meanings.
const (
	Uneven    Meaning = "the values are not evenly spread"
	Dependent Meaning = "values depend on those just before them"
	Patterned Meaning = "some patterns of successive values are too common or too rare"
	Periodic  Meaning = "the bits have periodic features"

	// Linear is the failure that a design's linearity explains.
	Linear Meaning = "some of its bits obey a short recurrence over GF(2)"
)

// A Test is what the battery knows of a test. A suite's row embeds it, and adds how to run it.
type Test struct {
	Name    string
	Meaning Meaning
	Uses    []setting.Name // options, besides those that its whole suite uses
}

// Describe returns a [Test].
func Describe(name string, meaning Meaning, uses ...setting.Name) Test {
	return Test{name, meaning, uses}
}

func (t Test) test() Test { return t }

// Tests are some tests, in order.
type Tests []Test

// TestsOf returns the [Test] in each of a suite's rows.
func TestsOf[Row interface{ test() Test }](rows []Row) (tests Tests) {
	for _, row := range rows {
		tests = append(tests, row.test())
	}
	return tests
}

// Names returns the name of each test.
func (tests Tests) Names() (names []string) {
	for _, t := range tests {
		names = append(names, t.Name)
	}
	return names
}
