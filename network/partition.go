package network

import "slices"

// Partition gives the community of each node. Communities are numbered from 0, and every number is below the number of
// nodes. [Partition.Canonical] turns any labelling into that form.
type Partition []int

// Singletons returns the partition of n nodes in which each is alone.
func Singletons(n int) Partition {
	p := make(Partition, n)
	for i := range p {
		p[i] = i
	}
	return p
}

// Canonical returns the same grouping with its communities numbered in the order of their first nodes, so that two
// partitions group the nodes alike exactly when their canonical forms are equal. It accepts any numbers.
func (p Partition) Canonical() Partition {
	out := make(Partition, len(p))
	number := map[int]int{}
	for i, c := range p {
		k, known := number[c]
		if !known {
			k = len(number)
			number[c] = k
		}
		out[i] = k
	}
	return out
}

// Then takes the communities of p for the nodes of coarser, and returns the community that each of p's nodes has there.
func (p Partition) Then(coarser Partition) Partition {
	out := make(Partition, len(p))
	for i, c := range p {
		out[i] = coarser[c]
	}
	return out
}

// Count returns the number of communities.
func (p Partition) Count() int {
	used, count := make([]bool, len(p)), 0
	for _, c := range p {
		if !used[c] {
			used[c] = true
			count++
		}
	}
	return count
}

// Groups returns the nodes of each community in increasing order, indexed by the community's number. A number that no
// node has gives an empty group.
func (p Partition) Groups() [][]int {
	if len(p) == 0 {
		return nil
	}
	groups := make([][]int, slices.Max(p)+1)
	for i, c := range p {
		groups[c] = append(groups[c], i)
	}
	return groups
}

// Labels are the known groups of some or all of a graph's nodes, such as a published ground truth.
type Labels struct {
	// Nodes lists the labelled nodes in increasing order.
	Nodes []int
	// Groups holds the group of each of Nodes, in canonical form.
	Groups Partition
}

// LabelAll returns the labels that give every node its community in p.
func LabelAll(p Partition) *Labels {
	return &Labels{Nodes: Singletons(len(p)), Groups: p.Canonical()}
}

// Restrict returns what p says about the labelled nodes, in a form that compares with l.Groups.
func (l *Labels) Restrict(p Partition) Partition {
	out := make(Partition, len(l.Nodes))
	for k, i := range l.Nodes {
		out[k] = p[i]
	}
	return out.Canonical()
}
