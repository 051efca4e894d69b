# yaml-language-server: $schema=../schema.json
description: >-
  Ferdowsi and Khanteymoori (2021), Figure 2: the proposed method, which comes first, and five variants of it. AK is
  Agarwal-Kempe rounding.
repeats: 5
time_limit: 5m
optimum_time_limit: 1m
networks: [karate, mexican, dolphins, lesmis, p53, polbooks, football, a01, usair97, celegans-metabolic, erdos971, s838]
methods:   # The last digits of the larger Max-Min LPs would take most of the time, hence the gap.
  - {method: lp-mm, gap: 1e-4, label: "LP relation, LP-MM, centres"}
  - {method: hmaxmin, relation: lp, gap: 1e-4, label: "LP relation, HMaxMin"}
  - {method: lp-mm, relation: two-hop, gap: 1e-4, label: "two-hop, LP-MM, centres"}
  - {method: lp-mm, rounding: agarwal-kempe, gap: 1e-4, label: "LP relation, LP-MM, AK"}
  - {method: lp-m, gap: 1e-4, label: "LP-M, centres"}
  - {method: hmaxmin, relation: two-hop, label: "two-hop, HMaxMin"}
reference: [optimum, labels]
metrics: [nmi, modularity, gap]
