package engine_test

import (
	"flag"
	"os"
	"testing"
)

// TestMain seeds the property tests. The flag -rapid.seed gives other cases.
func TestMain(m *testing.M) {
	if err := flag.Set("rapid.seed", "1983"); err != nil {
		panic(err)
	}
	os.Exit(m.Run())
}
