package circuit

import "github.com/lfsrsim/lfsrsim/circuit/netlist"

// These types are those of package [netlist], which describes them.
type (
	Builder    = netlist.Builder
	Memory     = netlist.Memory
	Net        = netlist.Net
	Netlist    = netlist.Netlist
	Node       = netlist.Node
	Note       = netlist.Note
	Op         = netlist.Op
	Port       = netlist.Port
	Register   = netlist.Register
	ResetStyle = netlist.ResetStyle
	Update     = netlist.Update
)

// The node functions.
const (
	OpInput    = netlist.OpInput
	OpConst    = netlist.OpConst
	OpRegister = netlist.OpRegister
	OpRead     = netlist.OpRead
	OpSlice    = netlist.OpSlice
	OpConcat   = netlist.OpConcat
	OpNot      = netlist.OpNot
	OpAnd      = netlist.OpAnd
	OpOr       = netlist.OpOr
	OpXor      = netlist.OpXor
	OpMux      = netlist.OpMux
	OpEqual    = netlist.OpEqual
	OpAdd      = netlist.OpAdd
	OpSub      = netlist.OpSub
	OpMul      = netlist.OpMul
)

// The reset styles.
const (
	ResetSync     = netlist.ResetSync
	ResetAsync    = netlist.ResetAsync
	ResetSyncLow  = netlist.ResetSyncLow
	ResetAsyncLow = netlist.ResetAsyncLow
	ResetNone     = netlist.ResetNone
)

// NewBuilder starts a netlist with the reset input that the style calls for.
func NewBuilder(style ResetStyle) *Builder { return netlist.NewBuilder(style) }
