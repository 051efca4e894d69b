package atomicfile

import (
	"io"
	"os"
	"testing"
)

func TestAbandonLeavesNothingBehind(t *testing.T) {
	t.Chdir(t.TempDir())
	t.Cleanup(func() { hidden = map[string]*os.File{} })
	count := func() int {
		files, _ := os.ReadDir(".")
		return len(files)
	}
	var before, after int
	err := Write("first", func(io.Writer) error {
		before = count()
		Abandon()
		after = count()
		return nil
	})
	if err == nil || before != 1 || after != 0 {
		t.Errorf("got %v, with %d files before and %d after", err, before, after)
	}
	if err := WriteBytes("second", nil); err == nil || count() != 0 {
		t.Errorf("a later write gave %v and left %d files", err, count())
	}
}
