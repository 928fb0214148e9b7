// Package presets embeds the example models and the thesis's runs.
package presets

import "embed"

// Files holds models/NAME.toml for each preset, and runs/NAME.toml for each run of the thesis.
//
//go:embed models runs
var Files embed.FS
