"""The fonts and colours that Word offers first to whoever edits the report."""

from docx.oxml.ns import nsdecls

from reports.office import ACCENT, ACCENT_SOFT, MUTED, STATES

# Their families guide a computer that lacks them. Carlito has the widths of Calibri.
FONTS = (
    '<w:font w:name="Calibri"><w:altName w:val="Carlito"/><w:family w:val="swiss"/></w:font>'
    '<w:font w:name="Arial"><w:family w:val="swiss"/></w:font>'
    '<w:font w:name="Cambria Math"><w:family w:val="roman"/></w:font>'
)
_COLOURS = {
    "dk1": "000000",
    "lt1": "FFFFFF",
    "dk2": ACCENT,
    "lt2": ACCENT_SOFT,
    "accent1": ACCENT,
    "accent2": STATES["pass"].colour,
    "accent3": STATES["fail"].colour,
    "accent4": STATES["accepted"].colour,
    "accent5": MUTED,
    "accent6": "1479B8",
    "hlink": ACCENT,
    "folHlink": MUTED,
}


def theme() -> bytes:
    colours = "".join(f'<a:{k}><a:srgbClr val="{v}"/></a:{k}>' for k, v in _COLOURS.items())
    faces = '<a:latin typeface="Calibri"/><a:ea typeface=""/><a:cs typeface="Arial"/>'
    fill = '<a:solidFill><a:schemeClr val="phClr"/></a:solidFill>'
    looks = {
        "fillStyleLst": fill,
        "lnStyleLst": f'<a:ln w="9525">{fill}</a:ln>',
        "effectStyleLst": "<a:effectStyle><a:effectLst/></a:effectStyle>",
        "bgFillStyleLst": fill,
    }
    # The schema asks for three of each: subtle, moderate and intense.
    formats = "".join(f"<a:{name}>{look * 3}</a:{name}>" for name, look in looks.items())
    return (
        '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n'
        f'<a:theme {nsdecls("a")} name="Foggara"><a:themeElements>'
        f'<a:clrScheme name="Foggara">{colours}</a:clrScheme><a:fontScheme name="Foggara">'
        f"<a:majorFont>{faces}</a:majorFont><a:minorFont>{faces}</a:minorFont></a:fontScheme>"
        f'<a:fmtScheme name="Foggara">{formats}</a:fmtScheme></a:themeElements></a:theme>'
    ).encode()
