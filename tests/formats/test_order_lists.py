"""Order lists in the forms that plants have."""

from collections import Counter

import pytest

from taktline.formats.export.writer import Writer
from taktline.formats.order_list.documents import OrderOptions
from taktline.formats.order_list.reader import OrderReader
from taktline.model import InputError
from tests.lines import line

CAR = line(
    [{"id": name, "time": 5, "when": f'"{name}"'} for name in ("roof", "tow-bar", "A/C", "camera")],
    variants=[{"id": "city"}, {"id": "van"}],
)
ORDERED = {("roof", "tow-bar"): 2, (): 1, ("A/C",): 1}


def read(text, **options):
    reader, units = OrderReader(CAR, OrderOptions(**options)), Counter()
    for order in reader.read(text.encode() if isinstance(text, str) else text):
        units[tuple(sorted(order.options))] += order.quantity
    return units, reader.reading


def refusal(text, **options):
    with pytest.raises(InputError) as caught:
        read(text, **options)
    return str(caught.value)


@pytest.mark.parametrize(
    "text",
    [
        'Order,Options,Qty\n1,"roof, tow-bar",2\n2,,1\n3,A/C,1\n',
        "Auftragsnr.;Kunde;Sonderausstattung;Menge\n1;Ott;Roof,Tow bar;2\n2;Ott;keine;1\n3;Ott;a/c;1\n",
        "VIN\tOption codes\n1\troof tow-bar\n2\t-\n3\tA/C\n4\ttow-bar roof\n",
        "Orders, week 3\n\nOrder,Features,Count\n1,roof+tow-bar,2\n2,none,1\n3,A/C,1\nTotal,,4\n",
        "Order,Options\n1,roof,tow-bar\n2\n3,A/C\n4,roof|tow-bar\n\nExported from the plant system\n",
        "Options\nroof, tow-bar\nnone\nA/C\nroof; tow-bar\n",
        "No.,Option 1,Option 2\n1,roof,tow-bar\n2,,\n3,A/C,\n4,tow-bar,roof\n",
        "Order,Top,Rear,Air,Units\n1,roof,tow-bar,,2\n2,,,,1\n3,,,A/C,1\n",
        "Order,roof,tow-bar,A/C,camera,Quantity\n1,x,X,,,2\n2,,,,,1\n3,,,x,,1\n",
        "roof;Option: tow-bar;A/C\n1;yes;0\n0;no;-\nFALSE;nein;\u2713\nTRUE;1,0;\n",
        "Order,Option,Qty\n1,roof,2\n2,,1\n3,A/C,1\n1,tow-bar,2\n",
        "Order,Option,Qty\n1,roof,2\n,tow-bar,\n2,,1\nOrder,Option,Qty\n3,A/C,1\n",
    ],
)
def test_every_form_gives_the_same_orders(text):
    assert read(text)[0] == ORDERED


def test_the_sheet_with_the_orders_is_found():
    writer = Writer()
    writer.table("Read me", ["Made by planning"], [])
    writer.table("May", ["Order", "roof", "tow-bar", "A/C", "Qty"], [(1, 1, 1, 0, 2), (2, 0, 0, 0, 1), (3, 0, 0, 1, 1)])
    book = writer.finish()
    units, reading = read(book)
    assert (units, reading.sheet) == (ORDERED, "May")
    assert 'there is no sheet "June"' in refusal(book, sheet="June")


def test_an_unknown_option_is_refused_by_row_unless_it_is_ignored():
    text = "Order;Options\n1;roof\n2;rof, red\n3;red, rear camera\n"
    assert refusal(text).splitlines()[:2] == [
        'row 3, column B: unknown option "rof"; did you mean "roof"?',
        'row 3, column B: unknown option "red" (in 2 rows); no task or variant of the line has it, so correct it or '
        "ignore it",
    ]
    assert "rof" in refusal(text, ignore=["red", "rear camera"])
    units, reading = read(text, ignore_unknown=True)
    assert units == {("roof",): 1, (): 2}  # A rear camera is not the camera.
    assert [one.option for one in reading.unknown if one.ignored] == ["rof", "red", "rear camera"]
    assert 'row 3, column C: unknown option "red"' in refusal("Order,roof,red\n1,x,\n2,,x\n")


def test_corrections_override_the_guesses():
    repeated = "Order,Option\n1,roof\n1,camera\n"
    assert read(repeated)[0] == {("camera", "roof"): 1}
    assert read(repeated, grouped=False)[0] == {("roof",): 1, ("camera",): 1}
    assert read("roof,3\ncamera,4\n", header_row=0, columns={"B": "quantity"}, skip_rows=[2])[0] == {("roof",): 3}
    assert read("Options;Qty\nroof;1.200\n", decimal="comma")[0] == {("roof",): 1200}


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("", "the file is empty"),
        ("Order,Options\n", "holds no orders"),
        ("a,b\nc,d\n", "no row reads like the header"),
        ("Order,Customer\n1,Ott\n", "no column holds options"),
        ("Options,Qty\nroof,0\n", "every quantity is 0"),
        ("Options,Qty\nroof,-2\n", "row 2, column B: a quantity must be from 0"),
        ("Options,Qty\nroof,many\n", 'row 2, column B: "many" is not a number'),
        ("Options,Qty\nroof,\ncamera,2\n", "row 2, column B: the quantity is missing"),
        ("Options;Qty\nroof;1.200\n", "can be read in two ways"),
        ("Options,Qty\nroof,1,200\n", "row 2, column C: the row has more cells than the header"),
        ("Order,roof\n1,x\n2,x\n3,maybe\n", 'row 4, column B: "maybe" is neither yes'),
        ("Order,Options\n1,#REF!\n", "the formula gives the error"),
        ("Order,Model\n1,city\n2,bus\n", 'row 3, column B: unknown variant "bus"'),
        ("Order,Option,Qty\n1,roof,2\n1,camera,3\n", 'row 3: order "1" began in row 2 with a quantity of 2'),
    ],
)
def test_a_fault_is_named_with_its_place(text, words):
    assert words in refusal(text)
