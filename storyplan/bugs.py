"""One line about an error that nobody raised on purpose."""

import os
import traceback


def describe_bug(error: BaseException) -> str:
    frames = traceback.extract_tb(error.__traceback__)
    place = f" ({os.path.basename(frames[-1].filename)}:{frames[-1].lineno})" if frames else ""
    return f"a bug in storyplan: {type(error).__name__}: {' '.join(str(error).split())}{place}"
