import re


def rows(output):
    """The cells of a view, below the database's name and the heading."""
    return [re.split(r"  +", line) for line in output.splitlines()[2:]]


def test_a_response_breakpoint_and_the_views_explain_a_145(gdb):
    _, stop, holds, users, cids, end = gdb(
        "adamini break rsp=145", "run", "adamini holds", "adamini users", "adamini cids", "continue"
    )
    assert "adamini: L4 dbid=1 file=11 isn=3 op1='R' fb='AE,AS.' -> rsp=145 (kHeldByOther)" in stop
    assert rows(holds) == [["11", "3", "ann/1", "exclusive", "held by L4"]]
    assert rows(users) == [["ann/1", "ET", "1", "none"], ["bob/2", "ET", "0", "none"]]
    assert ["ann/1", "'SCAN'", "11", "physical read", "in block 1"] in rows(cids)
    assert "exited normally" in end


def test_breakpoints_stop_at_the_matching_calls_only(gdb):
    output = gdb(
        "adamini break L2",
        "adamini break L1 file=11 isn=1",
        "adamini break L4 file=12",
        "adamini break rsp=41",
        "adamini break isn=x",
        "run",
        "continue",
        "continue",
        "continue",
    )
    assert "'isn=x' is not understood" in output[4]
    assert "adamini: L2 dbid=1 file=11 cid='SCAN'" in output[5]
    assert "rsp=41 (kFormatContent) sub=4 field=AX buffer='F' offset=3" in output[6]
    assert "adamini: L1 dbid=1 file=11 isn=1 fb='AE,6.'" in output[7]
    assert "exited normally" in output[8]


def test_control_blocks_print_on_one_line_without_secrets(gdb):
    *_, acbx, abd, acb = gdb("break inspect", "run", "print *acbx", "print *abd", "print *cb")
    assert "ACBX L1 dbid=1 file=11 isn=1" in acbx
    assert "ABD R size=8 send=0 recv=6 'OKAFOR'" in abd
    assert "ACB L1 dbid=0 file=0 add3=*** add4=***\n" in acb


def test_the_block_is_at_most_a_dozen_named_frames_below_adabas(gdb):
    *_, stack = gdb(
        "adamini break L4", "run", "break adamini::storage::DataStorage::RecordAt", "continue", "bt"
    )
    names = re.findall(r"^#\d+ +(?:0x\w+ in )?(.+?) \((?:\w+=|\))", stack, re.MULTILINE)
    ours = names[: names.index("adabas") + 1]
    assert ours[0].endswith("RecordAt")
    assert len(ours) <= 12, ours
    for name in ours[:-1]:
        assert re.fullmatch(r"adamini(::(\w+|\(anonymous namespace\)))+", name), ours
    assert "ctx=L4 dbid=1 file=11 isn=3 op1='R' fb='AE,AS.' by ann/1" in stack
