# From the replayed seconds of each stage on one node, prints their shares and a model of a job array.

function clock(seconds) {
    return seconds < 100 ? sprintf("%.0f s", seconds) : sprintf("%.0f min", seconds / 60)
}

function most(a, b) {
    return a > b ? a : b
}

function share(name, seconds, runs_on) {
    printf "| %s | %.3f | %.2f | %.0f%% | %s |\n", name, seconds, seconds / bases * 1e9,
        100 * seconds / total, runs_on
}

# A step takes as long as its processor time or its traffic, whichever is more.
function step(seconds, bytes_a_base, bytes_a_second) {
    return most(seconds / bases, bytes_a_base / bytes_a_second)
}

function modelled(size, nodes,    disk) {
    disk = nodes * NODE_BYTES < ALL_BYTES ? nodes * NODE_BYTES : ALL_BYTES
    return size * (step(preparing, 1 + STATE_BYTES, NODE_BYTES) + \
        step(loading, STATE_BYTES * nodes, disk) + step(sorting / nodes, index_bytes / bases, disk) + \
        step(finishing, FINISH_BYTES, NODE_BYTES))
}

BEGIN {
    NODE_BYTES = 2e9 # a second, to and from the shared file system
    ALL_BYTES = 50e9
    STATE_BYTES = 0.53 # a base: the text and the sample
    FINISH_BYTES = 0.5 # a base: the shards' notes, the inverse, and reading the text back

    # Every task loads, and then sorts its share.
    loading = most(task * tasks - shards, 0) / (tasks - 1)
    sorting = shards - loading
    total = preparing + shards + finishing
    printf "| Stage, on %d cores | Seconds | ns a base | Share | Runs on |\n", cores
    print "|---|--:|--:|--:|---|"
    share("`prepare`", preparing, "one node; MPI ranks share the sample's first sort")
    share("`shards`: loading and scanning the text", loading, "every node")
    share("`shards`: sorting", sorting, "a share on each node")
    share("`finish`", finishing, "one node")

    split("1 4 16 64 256", counts)
    split("3 30 300", sizes)
    printf "\n| Model |"
    for (i = 1; i in counts; i++)
        printf " %d node%s |", counts[i], (counts[i] > 1 ? "s" : "")
    print " Memory a node |\n|---|--:|--:|--:|--:|--:|--:|"
    for (j = 1; j in sizes; j++) {
        printf "| %d Gb |", sizes[j]
        for (i = 1; i in counts; i++)
            printf " %s |", clock(modelled(sizes[j] * 1e9, counts[i]))
        # The sparsest sample with the least partition, and the densest with the best.
        printf " %.0fG to %.0fG |\n", 0.5 * sizes[j] + 0.3, 1.25 * sizes[j] + 0.3
    }
}
