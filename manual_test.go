//go:build unix

package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

func shell(t *testing.T, folder string, env []string, script string) string {
	t.Helper()
	command := exec.Command("bash", "-euo", "pipefail", "-c", script)
	command.Dir, command.Env = folder, env
	out, err := command.CombinedOutput()
	if err != nil {
		t.Fatalf("%s: %v\n%s", script, err, out)
	}
	return string(out)
}

// TestTheManualsCommandsAndModelsWork runs each page's sh blocks in order, and solves its toml blocks.
func TestTheManualsCommandsAndModelsWork(t *testing.T) {
	pages, _ := filepath.Glob("docs/*.md")
	blocks, opensWorkbench := regexp.MustCompile("(?s)```(sh|toml)\n(.*?)```"), regexp.MustCompile(`^mdptui( \w+)?( --.*)?\n`)
	for _, page := range append(pages, "README.md") {
		t.Run(page, func(t *testing.T) {
			t.Parallel()
			folder := t.TempDir()
			content, err := os.ReadFile(page)
			if err != nil || os.CopyFS(folder+"/examples", os.DirFS("examples")) != nil {
				t.Fatal("cannot set up", err)
			}
			env := environment(folder, "SLURM_ARRAY_TASK_ID=2")
			for _, block := range blocks.FindAllStringSubmatch(string(content), -1) {
				if block[1] == "toml" {
					shell(t, folder, append(env, "MODEL="+block[2]), `printf %s "$MODEL" > model.toml; mdptui solve model.toml`)
					continue
				}
				for line := range strings.Lines(block[2]) {
					switch _, missing := exec.LookPath("parallel"); {
					case opensWorkbench.MatchString(line) && line != "mdptui presets\n":
						u := launch(t, env, strings.Fields(line)[1:]...)
						u.sees("q quit")
						u.keys("q")
						u.exits()
					case strings.HasPrefix(line, "parallel") && missing != nil:
						t.Log("GNU parallel is not installed")
					default:
						shell(t, folder, env, line)
					}
				}
			}
		})
	}
}

func TestAStaticBinaryInstalledFromACloneRunsAnywhere(t *testing.T) {
	source, _ := os.Getwd()
	if exec.Command("git", "rev-parse", "HEAD").Run() != nil {
		t.Skip("this is not a git clone")
	}
	folder := t.TempDir()
	shell(t, folder, append(os.Environ(), "SOURCE="+source, "GOBIN="+folder+"/bin", "CGO_ENABLED=0"),
		`git clone --quiet "file://$SOURCE" clone; (cd clone; go install -trimpath .); mv bin/mdptui copied; rm -rf clone bin`)
	if out := shell(t, folder, []string{}, "./copied solve repair"); !strings.Contains(out, "Replace at age 6.939") {
		t.Error(out)
	}
	command := exec.Command(folder + "/copied")
	command.Env = environment(folder)
	u := launchCommand(t, command)
	u.keys("s")
	u.sees("25.8511")
}

func TestTheExampleBuildsInAModuleOfItsOwn(t *testing.T) {
	source, _ := os.Getwd()
	out := shell(t, t.TempDir(), append(os.Environ(), "SOURCE="+source), `cp "$SOURCE"/{examples/overhaul/main.go,go.mod,go.sum} .
		go mod edit -module filter -require mdptui@v0.0.0 -replace "mdptui=$SOURCE"; go run -mod=mod .`)
	// Changing every 4 months costs (8·0.07·(0.95 + 2·0.95² + 3·0.95³) + 5·0.95⁴)/(1 − 0.95⁴) = 38.0375.
	if !strings.Contains(out, "cost 38.037") || !strings.Contains(out, "every 4 months") {
		t.Error(out)
	}
}
