package main

import (
	"errors"
	"io"
	"math/big"
	"os"

	"github.com/lfsrsim/lfsrsim/internal/limit"
	"github.com/lfsrsim/lfsrsim/internal/view/schematic"
	"github.com/spf13/cobra"
)

var pictureFiles = fileKinds[schematic.Format]{".svg": {schematic.SVG}, ".png": {schematic.PNG}}

func drawCommand(c *console) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "draw DESIGN",
		Short: "Draw a register's schematic as SVG or PNG",
		Long: `Draw an LFSR in any role, a CRC or a Gold code: its stages, taps, gates and output, and with
--cycle its values at that cycle. Without --format, -o follows its extension: .svg or .png.

Above degree 16, each run of untapped stages folds into one box, with its bits under it.
A register that is still too wide continues on further rows, up to a limit of 128 taps.`,
		Example: `  lfsrsim draw prbs7 -o prbs7.svg
  lfsrsim draw pcie --cycle 8 -o pcie.png
  lfsrsim draw 64b66b --role descrambler -o rx.svg
  lfsrsim draw crc16-arc -o crc.png
  lfsrsim draw xapp052:168 --xnor --cycle 1e30 -o wide.svg`,
		Args: arguments(1, 1),
	}
	var cycle *big.Int
	bigFlag(cmd, &cycle, "cycle", limit.JumpBits, "show the values at this cycle; 0 is just after reset")
	format := schematic.SVG
	choiceFlag(cmd, &format, "format", "file type", schematic.SVG, schematic.PNG)
	out := addOutputFlags(cmd, c)
	design := addDesignFlags(cmd, c)
	design.addRoleFlags()
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		pictureFiles.settle(out, &format, cmd.Flags().Changed("format"))
		if format == schematic.PNG && !out.isFile() && isTerminal(os.Stdout) {
			return errors.New("a PNG would garble the terminal; write it with -o FILE.png")
		}
		d, err := design.parseAndWarn(args[0])
		if err != nil {
			return err
		}
		picture, err := schematic.Draw(cmd.Context(), d, cycle, format)
		if err != nil {
			return err
		}
		return out.write(cmd.Context(), func(w io.Writer) error {
			_, err := w.Write(picture)
			return err
		})
	}
	return cmd
}
