package netio

import (
	"context"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/modlp/modlp/internal/testnet"
	"github.com/modlp/modlp/network"
)

// hostileNames try the escapes of every format, and every guess of the readers.
var hostileNames = []string{
	"007", "7", "1e3", "NA", "a b", "é", "e\u0301", " pad ", "Doe, J", "a;b", "a|b", `say "hi"`, `"`, `back\slash`, "O'Neil",
	"=1+1", "'=1+1", "+1", "-1", "'-1", "@me", "-", "#tag", "%20", "//x", "*Vertices", "{'a': 1}", "[1]", "graph [", "<b>&amp;</b>",
	"\x1b[31m", "\u009b", "a\x00", "tab\tbed", "two\nlines", "cr\rlf\r\n", "_x001B_", "_x005F\x01", "\ufeffx", "\u00a0", "\ufffd", "日本", "🙂",
	"source", "target", "weight", "node", "community", "Total", "n0", "1.5", "1,5", "sep=;", "```", "x\n*Vertices 3", "\x1a", "a\u2028b",
}

// renamed returns g with other names.
func renamed(g *network.Graph, name func(int) string) *network.Graph {
	var b network.Builder
	for i := range g.Nodes() {
		b.AddNode(name(i))
	}
	for e := range g.AllEdges() {
		testnet.Must(0, b.Link(e.U, e.V, e.Weight))
	}
	return b.Build()
}

func withNames(rng *rand.Rand, g *network.Graph, names []string) *network.Graph {
	order := rng.Perm(len(names))
	return renamed(g, func(i int) string { return names[order[i]] })
}

func TestWrittenFilesReadBackUnchanged(t *testing.T) {
	dir := t.TempDir()
	for seed := range 100 {
		rng := testnet.Rand(seed)
		g := testnet.Random(rng, 2+seed%10)
		if seed%3 > 0 {
			g = withNames(rng, g, hostileNames)
		}
		p := testnet.RandomPartition(rng, g.Nodes())
		for _, ext := range []string{".tsv", ".csv", ".json", ".graphml", ".gml", ".gexf", ".TXT.gz"} {
			path := filepath.Join(dir, "g"+ext)
			testnet.Must(0, WriteGraph(t.Context(), path, g))
			if file, err := ReadFile(context.Background(), path, Options{}); err != nil || spell(file.Graph) != spell(g) {
				t.Fatalf("seed %d: the graph %q came back as %v, %v from\n%s", seed, spell(g), file, err, testnet.Must(os.ReadFile(path)))
			}
		}
		for _, ext := range []string{".tsv", ".csv", ".json", ".clu", ".graphml", ".gml", ".gexf"} {
			path := filepath.Join(dir, "p"+ext)
			testnet.Must(0, WritePartition(path, g, p))
			if got, err := ReadPartitionFile(t.Context(), path, g, Options{}); err != nil || !slices.Equal(got.Labels.Groups, p) {
				t.Fatalf("seed %d: the partition %v came back as %v, %v from\n%s", seed, p, got, err, testnet.Must(os.ReadFile(path)))
			}
		}
	}
}

func TestNoCellIsAFormula(t *testing.T) {
	path := filepath.Join(t.TempDir(), "p.csv")
	g := testnet.Graph(t, "=1+1 @me +A1 x")
	testnet.Must(0, WritePartition(path, g, network.Singletons(4)))
	if got, want := string(testnet.Must(os.ReadFile(path))), "node,community\n'+A1,0\n'=1+1,1\n'@me,2\nx,3\n"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestWritersRefuseWhatTheyCannotWrite(t *testing.T) {
	dir, g := t.TempDir(), testnet.Graph(t, "a-b")
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	for want, err := range map[string]error{
		`unknown extension ".xlsx"`: WritePartition(filepath.Join(dir, "p.xlsx"), g, network.Singletons(2)),
		"context canceled":          WriteGraph(ended, filepath.Join(dir, "g.tsv"), g),
		`unknown extension ".clu"`:  WriteGraph(t.Context(), filepath.Join(dir, "g.clu"), g),
		"the partition has 3 nodes": WritePartition(filepath.Join(dir, "p.csv"), g, network.Singletons(3)),
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	if left := testnet.Must(os.ReadDir(dir)); len(left) > 0 {
		t.Errorf("left %v behind", left)
	}
}

// lines joins what line gives for each of n things.
func lines(n int, between string, line func(int) string) string {
	parts := make([]string, n)
	for i := range parts {
		parts[i] = line(i)
	}
	return strings.Join(parts, between)
}

func weightAt(g *network.Graph, i, j int) string {
	if i == j {
		return fmt.Sprint(g.Loop(i))
	}
	return fmt.Sprint(g.Adjacency().At(i, j))
}

func edgeLines(g *network.Graph, format string) (text string) {
	for e := range g.AllEdges() {
		text += fmt.Sprintf(format, e.V+1, e.U+1, e.Weight)
	}
	return text
}

func matrixLines(g *network.Graph, separator string, label func(int) string) string {
	return lines(g.Nodes(), "\n", func(i int) string {
		return label(i) + lines(g.Nodes(), separator, func(j int) string { return weightAt(g, i, j) })
	})
}

func neighborLines(g *network.Graph, label func(int) string, format string) string {
	return lines(g.Nodes(), "\n", func(i int) string {
		line := label(i)
		for j := range g.Nodes() {
			if w := weightAt(g, i, j); w != "0" {
				line += fmt.Sprintf(format, j+1, w)
			}
		}
		return line
	})
}

// foreignWriters spell a graph with the nodes 1 to n in the formats that the package only reads.
var foreignWriters = map[string]func(g *network.Graph) string{
	"edges.net": func(g *network.Graph) string {
		return fmt.Sprintf("*Vertices %d\n*Edges\n%s", g.Nodes(), edgeLines(g, "%d %d %v\n"))
	},
	"matrix.net": func(g *network.Graph) string {
		return fmt.Sprintf("*Vertices %d\n*Matrix\n%s", g.Nodes(), matrixLines(g, " ", func(int) string { return "" }))
	},
	"sparse.mtx": func(g *network.Graph) string {
		return fmt.Sprintf("%scoordinate real symmetric\n%d %[2]d %d\n%s", banner, g.Nodes(), g.Edges()+g.Loops(), edgeLines(g, "%d %d %e\n"))
	},
	"dense.mtx": func(g *network.Graph) string {
		return fmt.Sprintf("%sarray real general\n%d %[2]d\n%s", banner, g.Nodes(), matrixLines(g, "\n", func(int) string { return "" }))
	},
	"g.graph": func(g *network.Graph) string {
		return fmt.Sprintf("%d %d 1\n%s", g.Nodes(), g.Edges()+g.Loops(), neighborLines(g, func(int) string { return "" }, "%d %s "))
	},
	"matrix.csv": func(g *network.Graph) string {
		header := lines(g.Nodes(), ";", g.Name)
		return strings.ReplaceAll(";"+header+"\n"+matrixLines(g, ";", func(i int) string { return g.Name(i) + ";" }), ".", ",")
	},
	"matrix.txt": func(g *network.Graph) string { return matrixLines(g, " ", func(int) string { return "" }) },
	"g.adjlist":  func(g *network.Graph) string { return neighborLines(g, g.Name, " %[1]d") },
	"g.edgelist": func(g *network.Graph) string {
		return edgeLines(g, "%d %d {'weight': %v}\n") + lines(g.Nodes(), "\n", g.Name)
	},
}

func TestForeignFormatsReadBackUnchanged(t *testing.T) {
	for seed := range 300 {
		whole := renamed(testnet.Random(testnet.Rand(seed), 12), func(i int) string { return strconv.Itoa(i + 1) })
		for name, write := range foreignWriters {
			g, options := whole, Options{}
			if name == "g.adjlist" {
				g = g.Simple()
			}
			if strings.HasPrefix(name, "matrix.") && name != "matrix.net" && g.Nodes() < 4 { // as good a list of edges
				options.Format = Matrix
			}
			if file, err := readText(name, write(g), options); err != nil || spell(file.Graph) != spell(g) {
				t.Fatalf("seed %d: the graph %q came back as %v, %v from %s:\n%s", seed, spell(g), file, err, name, write(g))
			}
		}
	}
}

func TestLineOrderAndEndOrderDoNotMatter(t *testing.T) {
	for seed := range 300 {
		rng := testnet.Rand(seed)
		g := testnet.Graph(t, testnet.Bridge)
		if seed%2 == 0 {
			g = withNames(rng, g, hostileNames[:6])
		}
		edges := slices.Collect(g.AllEdges())
		rng.Shuffle(len(edges), func(a, b int) { edges[a], edges[b] = edges[b], edges[a] })
		text := lines(len(edges), "\n", func(k int) string {
			ends := []string{g.Name(edges[k].U), g.Name(edges[k].V)}
			first := rng.IntN(2)
			return ends[first] + []string{",", "\t", ";"}[seed%3] + ends[1-first]
		})
		runCases(t, []readCase{{what: text, text: text, want: spell(g), note: quiet}})
	}
}
