package setting

import (
	"errors"
	"fmt"
	"io"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestOptionsAreSpeltThroughAnyWrapping(t *testing.T) {
	inner := Errorf("%q needs {lsb-first}, %s or %s: %w", "{width} 5%", Name("self-sync"), Names{"load", "axis"}, io.EOF)
	err := errors.Join(fmt.Errorf("prbs7: %w", Errorf("{patterns}: %w", inner)), Errorf("drop {width}"))
	require.ErrorIs(t, err, io.EOF)
	require.EqualError(t, err, `prbs7: Patterns: "{width} 5%" needs LSBFirst, SelfSync or Load, AXIS: EOF`+"\ndrop Width")
	require.Equal(t, `prbs7: --patterns: "{width} 5%" needs --lsb-first, --self-sync or --load, --axis: EOF`+"\ndrop --width",
		Spell(err, func(name string) string { return "--" + name }))
}
