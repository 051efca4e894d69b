package method

import (
	"github.com/modlp/modlp/network"
	"github.com/modlp/modlp/setting"
)

// Setting describes one option of a method. It is a flag of `modlp detect`, with dashes for its underscores, and a key
// of a method in a config. Methods that share a name for a setting share its type and meaning.
type Setting = setting.Setting

// Values holds settings by name.
type Values = setting.Values

// Setting returns the method's setting of the given name, or an error that suggests one.
func (m *Method) Setting(name string) (Setting, error) {
	return setting.List(m.Settings).Find("method "+m.Name, name)
}

// Resolve returns the settings that the method runs with on g: those given, checked and converted to their types, the
// defaults of the others, and in place of the engine "auto" the one that it picks.
func (m *Method) Resolve(g *network.Graph, given Values) (Values, error) {
	values, err := setting.List(m.Settings).Resolve("method "+m.Name, given)
	if err != nil || m.settle == nil {
		return values, err
	}
	return values, m.settle(g, values)
}

// The settings that several families of methods share.
var (
	resolutionSetting = Setting{
		Name: "resolution", Default: 1.0, Min: 1e-9, Max: 1e9,
		Help: "resolution of modularity: higher gives smaller communities",
	}
	refineSetting = Setting{
		Name: "refine", Default: false,
		Help: "improve the partition afterwards by moving nodes and groups",
	}
)
