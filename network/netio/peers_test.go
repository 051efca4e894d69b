package netio

import (
	"bytes"
	"context"
	"encoding/json"
	"math"
	"os/exec"
	"path/filepath"
	"testing"

	"github.com/modlp/modlp/internal/testnet"
	"github.com/modlp/modlp/network"
)

func modularity(g *network.Graph, p network.Partition) (q float64) {
	volume := make([]float64, g.Nodes())
	for e := range g.AllEdges() {
		if p[e.U] == p[e.V] {
			q += e.Weight / g.TotalWeight()
		}
		volume[p[e.U]] += e.Weight
		volume[p[e.V]] += e.Weight
	}
	for _, v := range volume {
		q -= math.Pow(v/2/g.TotalWeight(), 2)
	}
	return q
}

func TestPeersReadOurFilesAndWeTheirs(t *testing.T) {
	python := testnet.Python(t)
	names := []string{"007", "7", "1e3", "NA", "a b", "é", "Doe, J", `say "hi"`, "<b>&amp;</b>", "日本", "#tag", "a;b"}
	var dirs []string
	var graphs []*network.Graph
	var partitions []network.Partition
	for seed := range 12 {
		rng, dir := testnet.Rand(seed), t.TempDir()
		g := withNames(rng, testnet.Random(rng, len(names)), names)
		if seed == 0 {
			g = testnet.Graph(t, "a-b:1e30 b-c:0.000000001 c-d:3000000000")
		}
		p := testnet.RandomPartition(rng, g.Nodes())
		testnet.Must(0, WriteGraph(t.Context(), filepath.Join(dir, "g.json"), g))
		for _, ext := range []string{".tsv", ".csv", ".json", ".clu", ".graphml", ".gml", ".gexf"} {
			testnet.Must(0, WritePartition(filepath.Join(dir, "p"+ext), g, p))
		}
		dirs, graphs, partitions = append(dirs, dir), append(graphs, g), append(partitions, p)
	}
	var stderr bytes.Buffer
	cmd := exec.Command(python, append([]string{"testdata/peers.py"}, dirs...)...)
	cmd.Stderr = &stderr
	output, err := cmd.Output()
	var results []map[string]float64
	if err != nil || json.Unmarshal(output, &results) != nil || len(results) != len(dirs) {
		t.Fatalf("the peers failed: %v\n%s", err, &stderr)
	}
	for k, g := range graphs {
		for peer, got := range results[k] {
			if want := modularity(g, partitions[k]); math.Abs(got-want) > 1e-12 {
				t.Errorf("seed %d: %s computes %v, want %v", k, peer, got, want)
			}
		}
		for _, name := range []string{"networkx.gml", "networkx.graphml", "networkx.gexf", "networkx.json", "igraph.gml", "igraph.graphml"} {
			if file, err := ReadFile(context.Background(), filepath.Join(dirs[k], name), Options{}); err != nil || spell(file.Graph) != spell(g) {
				t.Errorf("seed %d: %s does not give %q: %v", k, name, spell(g), err)
			}
		}
	}
}
