# From the seconds of each stage on this machine, prints their shares and a model of a job array.

function clock(seconds) {
    return seconds < 100 ? sprintf("%.0f s", seconds) : sprintf("%.0f min", seconds / 60)
}

function most(a, b) {
    return a > b ? a : b
}

function share(name, seconds, runs_on) {
    printf "| %s | %.2f | %.1f | %.0f%% | %s |\n", name, seconds, seconds / bases * 1e9,
        100 * seconds / total, runs_on
}

# The seconds that a node takes for a base.
function on_a_node(seconds) {
    return seconds / bases * threads / CORES
}

function modelled(size, nodes,    disk, prepare, shards) {
    disk = nodes * NODE_BYTES < ALL_BYTES ? nodes * NODE_BYTES : ALL_BYTES
    prepare = reading / bases + on_a_node(ranking) + STATE_BYTES / NODE_BYTES
    shards = on_a_node(loading) + STATE_BYTES * nodes / disk + \
        most(on_a_node(sorting) / nodes, index_bytes / bases / disk)
    return size * (prepare + shards + finishing / bases)
}

BEGIN {
    CORES = 32
    NODE_BYTES = 2e9 # a second, to and from the shared file system
    ALL_BYTES = 50e9
    STATE_BYTES = 0.53 # a base: the text and the sample

    loading = most(task - sorting / tasks, 0)
    total = reading + ranking + sorting + finishing
    print "| Stage | Seconds | ns a base | Share | Runs on |\n|---|--:|--:|--:|---|"
    share("`prepare`: read", reading, "one node")
    share("`prepare`: sample", ranking, "one node's threads; MPI ranks share its sort")
    share("`shards`", sorting, "all nodes")
    share("`finish`", finishing, "one node")
    share("Loading and scanning the text, in each task", loading, "every node")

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
