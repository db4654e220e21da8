# shellcheck shell=bash
# The time a base of a human-sized genome, against that of mix.

run_suite() {
    borrow mix
    build_rounds mix 576M 576M
    discard mix
    generate human human 3100000000
    build_rounds human 4G 4G
    discard human
    build_heading "Time a base over \`mix\`'s"
    build_row mix 576M -
    build_row human 4G "$(slowdown human 4G mix 576M)"
}
