package report_test

import (
	"bytes"
	"context"
	"encoding/xml"
	"image/png"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
	"github.com/lfsrsim/lfsrsim/catalog"
	"github.com/lfsrsim/lfsrsim/internal/testing/testtools"
	"github.com/lfsrsim/lfsrsim/verify/battery"
	"github.com/lfsrsim/lfsrsim/verify/report"
	"github.com/stretchr/testify/require"
)

const hostile = `</title><script>window.hacked=1</script><img src=x onerror="window.hacked=1">&`

func entry(t *testing.T, design, name string) report.Entry {
	d, err := catalog.Parse(t.Context(), design, catalog.Options{})
	require.NoError(t, err)
	subject := battery.DesignSubject(t.Context(), d)
	subject.Name = name
	results, err := battery.Run(t.Context(), subject, battery.Options{Count: 200_000})
	require.NoError(t, err)
	e, err := report.NewEntry(t.Context(), subject, results, name)
	require.NoError(t, err)
	return e
}

// emptyShare gives, for each cube, the share of a central row of small squares that has no dot.
const emptyShare = `[...document.querySelectorAll("canvas")].map(c => {
	let empty = 0;
	for (let x = 220; x < 420; x += 2) {
		const data = c.getContext("2d").getImageData(x, 300, 2, 50).data;
		empty += !data.some((v, i) => i % 4 == 0 && v == 0x1f);
	}
	return empty / 100;
})`

func evaluate[T any](t *testing.T, ctx context.Context, script string) T {
	t.Helper()
	value, err := chromedp.Run(ctx, chromedp.Evaluate[T](script))
	require.NoError(t, err)
	return value
}

func TestPageInChromium(t *testing.T) {
	testtools.Require(t, "chromium")
	var page bytes.Buffer
	require.NoError(t, report.Write(&page, []report.Entry{entry(t, "mrg32k3a", hostile), entry(t, "randu", "randu")}))
	path := filepath.Join(t.TempDir(), "report.html")
	require.NoError(t, os.WriteFile(path, page.Bytes(), 0o666))

	options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.ExecPath("chromium"), chromedp.DisableGPU,
		chromedp.Flag("disable-quic", true), chromedp.Flag("disable-component-update", true), chromedp.WSURLReadTimeout(2*time.Minute))
	if os.Geteuid() == 0 {
		options = append(options, chromedp.NoSandbox)
	}
	ctx, cancel := context.WithTimeout(t.Context(), 3*time.Minute)
	defer cancel()
	ctx, cancel = chromedp.NewExecAllocator(ctx, options...)
	defer cancel()
	ctx, cancel = chromedp.NewContext(ctx)
	defer cancel()
	require.NoError(t, chromedp.Do(ctx, chromedp.Navigate("file://"+path)))

	require.False(t, evaluate[bool](t, ctx, `"hacked" in window`))
	require.Equal(t, hostile, evaluate[string](t, ctx, `document.querySelector("h3").textContent`))
	require.Equal(t, "Verdicts", evaluate[string](t, ctx, `document.querySelector("h2").textContent`))
	require.Equal(t, 26, evaluate[int](t, ctx, `[...document.images].filter(i => i.src.startsWith("data:") && i.naturalWidth > 0).length`))
	require.Zero(t, evaluate[int](t, ctx, `performance.getEntriesByType("resource").length`))

	// RANDU's planes show as gaps, until the cube is turned.
	gaps := evaluate[[]float64](t, ctx, emptyShare)
	require.Less(t, gaps[0], 0.1)
	require.Greater(t, gaps[1], 0.6)
	require.NoError(t, chromedp.Do(ctx, chromedp.Focus("canvas"), chromedp.KeyEvent(strings.Repeat(kb.ArrowLeft, 10))))
	require.Less(t, evaluate[[]float64](t, ctx, emptyShare)[1], 0.1)
}

func TestPageStaysUnder5MB(t *testing.T) {
	var page bytes.Buffer
	require.NoError(t, report.Write(&page, slices.Repeat([]report.Entry{entry(t, "taus88", "taus88")}, 30)))
	require.Less(t, page.Len(), 5_000_000)
}

func TestSavedPlots(t *testing.T) {
	dir, entries := t.TempDir(), []report.Entry{entry(t, "middle-square", "../"+hostile)} // constant values
	for _, format := range []string{"svg", "png", "svg", "png"} {
		n, err := report.WritePlots(t.Context(), dir, format, false, entries)
		require.NoError(t, err)
		files, err := filepath.Glob(dir + "/*." + format)
		require.NoError(t, err)
		require.Len(t, files, n)
		for _, file := range files {
			data, err := os.ReadFile(file)
			require.NoError(t, err)
			if format == "png" {
				_, err = png.Decode(bytes.NewReader(data))
			} else {
				require.NotContains(t, string(data), "<script")
				err = xml.Unmarshal(data, new(struct{}))
			}
			require.NoError(t, err)
		}
	}
}
