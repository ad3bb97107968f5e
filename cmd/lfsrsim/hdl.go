package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/lfsrsim/lfsrsim/catalog"
	"github.com/lfsrsim/lfsrsim/circuit"
	"github.com/lfsrsim/lfsrsim/hdlgen"
	"github.com/lfsrsim/lfsrsim/internal/outfile"
	"github.com/lfsrsim/lfsrsim/internal/shell"
	"github.com/lfsrsim/lfsrsim/verify"
	"github.com/spf13/cobra"
)

// coreFlags are the flags of every command that builds a named core.
type coreFlags struct {
	*designFlags
	options circuit.Options
	name    string
	design  *catalog.Design // of the core that was built
}

func addHDLFlags(cmd *cobra.Command, c *console) *coreFlags {
	f := &coreFlags{}
	cmd.Flags().StringVar(&f.name, "name", "", "the module's `NAME` (default: from the design)")
	f.designFlags = addDesignFlags(cmd, c)
	f.addRoleFlags()
	addCoreFlags(cmd, &f.options)
	return f
}

func (f *coreFlags) build(text string) (*verify.Core, error) {
	d, err := f.parse(text)
	if err != nil {
		return nil, err
	}
	f.design = d
	return verify.NewCore(f.cmd.Context(), d, f.options, f.name)
}

func hdlCommand(c *console) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "hdl DESIGN",
		Short: "Emit a core as Verilog, SystemVerilog or VHDL",
		Long: `Emit a synthesizable core on standard output. With -o DIR, write it to a folder with a
self-checking bench, its vectors, a Makefile and a FuseSoC file; there, make runs the bench
without lfsrsim. With -o FILE.v, .sv or .vhd, write only the core, in that language.

A file that was edited, or came from a different design, is kept as NAME.orig when it is replaced.
A core's languages share its vectors, so all that a folder has are regenerated together.

The same command always gives the same bytes. With --check, nothing is written, and the exit
status is 1 if the core, bench or vectors at -o are missing or are not those bytes.`,
		Example: `  lfsrsim hdl prbs31 --width 32
  lfsrsim hdl taps:16,14,13,11 --form galois --lang vhdl --name noise --load
  lfsrsim hdl prbs31 --width 32 --role checker --clear --patterns prbs7,prbs15
  lfsrsim hdl 64b66b --width 64 --role scrambler
  lfsrsim hdl crc32 --width 64 --byte-enable
  lfsrsim hdl counter:n=1e6
  lfsrsim hdl prbs23 --width 64 --axis --reset async-low -o rtl
  lfsrsim hdl prbs7 -o prbs7.vhd && lfsrsim hdl prbs7 -o prbs7.vhd --check`,
		Args: arguments(1, 1),
	}
	o := &hdlOutput{c: c}
	choiceFlag(cmd, &o.language, "lang", "language", hdlgen.Languages()...)
	cmd.Flags().StringVarP(&o.path, "out", "o", "", "write to this `PATH`: a folder, or a .v, .sv or .vhd file for the core alone")
	cmd.Flags().BoolVar(&o.check, "check", false, "write nothing, and exit with status 1 if the HDL at -o is stale")
	countFlag(cmd, &o.words, "number", "n", 1, "words in the bench (default 1000, or more for a long register)")
	forceFlag(cmd, &o.force)
	exclusive(cmd, "check", "force")
	flags := addHDLFlags(cmd, c)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if err := o.settle(cmd.Flags().Changed("lang")); err != nil {
			return err
		}
		core, err := flags.build(args[0])
		if err != nil {
			return err
		}
		c.warn(core.Info().Warnings...)
		if d := flags.design; d.Purpose() == catalog.Scrambling && d.Options().Role == "" {
			c.warn(fmt.Sprintf("with no role, this core has no data input, and only generates the sequence of %s; to scramble data add --role scrambler, or else --role generator", d.Name()))
		}
		if o.folder {
			return o.emitFolder(cmd.Context(), core)
		}
		return o.emitCore(cmd.Context(), core)
	}
	return cmd
}

// An hdlOutput is where hdl puts a core, or looks for it.
type hdlOutput struct {
	path                 string
	language             hdlgen.Language
	words                int64
	folder, check, force bool
	c                    *console
}

// notHDL gives the command for each kind of file that hdl might be expected to write.
var notHDL = map[string]string{
	".c": "model --lang c", ".h": "model --lang c", ".cpp": "model --lang c", ".hpp": "model --lang c", ".cc": "model --lang c", ".py": "model --lang python",
	".svg": "draw", ".png": "draw", ".vcd": "trace", ".coe": "gen", ".mif": "gen", ".mem": "gen", ".hex": "gen",
}

// settle tells a folder from a file, and refuses flags that do not suit it.
func (o *hdlOutput) settle(languageGiven bool) error {
	if o.path == "-" {
		o.path = ""
	}
	o.folder = o.path != ""
	extension := strings.Replace(extensionOf(o.path), ".vhdl", ".vhd", 1)
	info, err := os.Stat(o.path)
	if command, ok := notHDL[extension]; ok && (err != nil || !info.IsDir()) {
		return fmt.Errorf("hdl writes no %s file; for that use lfsrsim %s, or for a folder of that name write -o %s", extension, command, shell.Quote(o.path+"/"))
	}
	for _, language := range hdlgen.Languages() {
		if language.Extension() != extension {
			continue
		}
		if languageGiven && language != o.language {
			return fmt.Errorf("--lang %v does not suit %s; leave it out, or end the name in %s", o.language, o.path, o.language.Extension())
		}
		o.language, o.folder = language, false
	}
	switch {
	case o.words != 0 && !o.folder:
		return errors.New("-n sets the length of the bench, which is written only with -o DIR")
	case o.check && o.path == "":
		return errors.New("--check needs the HDL to look at; name its folder or file with -o")
	}
	return nil
}

func (o *hdlOutput) emitCore(ctx context.Context, core *verify.Core) error {
	text, err := core.HDL(o.language)
	switch {
	case err != nil:
		return err
	case o.path == "":
		_, err = o.c.out.Write(text)
		return err
	case !o.check:
		warnings, err := outfile.Update(ctx, filepath.Dir(o.path), o.force, outfile.Bytes(filepath.Base(o.path), text))
		o.c.warn(warnings...)
		return err
	}
	difference, err := outfile.Stale(o.path, text)
	if err != nil {
		return err
	}
	return o.report(difference)
}

func (o *hdlOutput) emitFolder(ctx context.Context, core *verify.Core) error {
	options := verify.FolderOptions{Dir: o.path, Force: o.force, Words: o.words, Languages: []hdlgen.Language{o.language}}
	if o.check {
		differences, err := core.Stale(options)
		if err != nil {
			return err
		}
		return o.report(strings.Join(differences, "\n"))
	}
	files, warnings, err := core.Export(ctx, options)
	o.c.warn(warnings...)
	if err == nil {
		o.c.printFiles(o.path, files)
	}
	return err
}

func (o *hdlOutput) report(differences string) error {
	if differences == "" {
		o.c.println(o.path + " is up to date.")
		return nil
	}
	o.c.println(differences + "\nTo regenerate, run this command without --check.")
	return errCheckFailed
}

func (c *console) printFiles(dir string, files []string) {
	c.printf("Wrote to %s: %s\n", dir, strings.Join(files, " "))
}
