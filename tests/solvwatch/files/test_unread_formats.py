import pytest

from core.basics.errors import Refused
from tests.solvwatch.files.test_statements import Sends, zipped

OLE = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"
INDEX = '<?xml version="1.0"?>\n<!DOCTYPE DataSet SYSTEM "gdpdu-01-09-2004.dtd">\n<DataSet></DataSet>'
FILES = {
    "DATEV batch.*Saldenliste": '"EXTF";700;21;"Buchungsstapel";13\nUmsatz;Konto\n1,00;2740\n',
    "DATEV file": '"EXTF";700;20;"Kontenbeschriftungen";2\nKonto;Kontobeschriftung\n2740;Bank\n',
    "GDPdU": INDEX,
    "^f0: a GDPdU[^\n]*$": zipped(**{"index.xml": INDEX, "konten.csv": "1;2\n"}),
    "MT535.*custody list": ":16R:GENL\n:16S:GENL\n:16R:FIN\n:93B::AGGR//FAMT/250000,\n",
    "MT942.*camt.053": ":20:X\n:25:1/2\n:34F:EUR0,\n:13D:2603311200+0100\n",
    "MT103": "{1:F01TESTDEFFAXXX}{2:I103TESTDEFFXXXXN}{4:\n:20:X\n-}",
    "PDF.*CSV or xlsx": b"%PDF-1.7\n%\xe2\xe3\xcf\xd3\n",
    "f0/list: a PDF": zipped(list=b"%PDF-1.7"),
    r"\(xls\).*xlsx": OLE + "Workbook".encode("utf-16-le"),
    "encrypted": OLE + "EncryptedPackage".encode("utf-16-le"),
    r"\(ods\)": zipped(mimetype="application/vnd.oasis.opendocument.spreadsheet"),
    r"\(docx\)": zipped(**{"[Content_Types].xml": "", "word/document.xml": ""}),
    "HTML": "<html><table></table></html>",
    "RTF": r"{\rtf1 x}",
    "gzip": b"\x1f\x8b\x08\0",
    "damaged": zipped(a="x" * 99)[:60],
}


@pytest.mark.parametrize(("name", "content"), FILES.items(), ids=range(len(FILES)))
def test_a_format_that_is_not_read_is_refused_by_its_name(name, content):
    with pytest.raises(Refused, match=name):
        Sends().send(content)
