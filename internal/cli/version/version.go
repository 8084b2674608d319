// Package version tells which release of auction_routing a binary was built from.
package version

// Version is the one in package.xml, set by the build through the linker's -X flag.
// A plain go build leaves it at "devel".
var Version = "devel"
