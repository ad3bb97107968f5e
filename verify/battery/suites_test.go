package battery

import (
	"slices"
	"testing"

	"github.com/lfsrsim/lfsrsim/internal/setting"
	"github.com/stretchr/testify/require"
)

func TestRowsAreComplete(t *testing.T) {
	var options, used []setting.Name
	for _, option := range (Options{}).optional() {
		options = append(options, option.name)
	}
	for _, s := range suites {
		used = append(used, s.uses...)
		names := s.tests.Names()
		require.Len(t, slices.Compact(slices.Sorted(slices.Values(names))), len(names), "%s repeats a name", s.name)
		for _, test := range s.tests {
			used = append(used, test.Uses...)
			require.NotEmpty(t, test.Meaning, test.Name)
			require.NoError(t, Options{Suite: s.name, Tests: []string{test.Name}}.Check())
		}
	}
	require.Subset(t, options, used, "a row names an option that does not exist")
	require.Subset(t, used, options, "no row uses an option")
}

func TestUnknownSuiteIsNoSuite(t *testing.T) {
	require.Empty(t, Suite("diehard").Tests())
	require.ErrorContains(t, Options{Suite: "diehard"}.Check(), "unknown suite")
}
