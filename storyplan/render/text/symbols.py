"""The commands that `--math` knows. Nothing but these names is ever written into a TeX file."""

from typing import Literal

# TeX's classes of symbols, which decide the space between two of them.
Kind = Literal["ordinary", "operator", "binary", "relation", "opening", "closing", "punctuation"]

_TABLES: dict[Kind, str] = {
    "ordinary": r"""
        alpha α beta β gamma γ delta δ epsilon ϵ varepsilon ε zeta ζ eta η theta θ vartheta ϑ
        iota ι kappa κ lambda λ mu μ nu ν xi ξ pi π varpi ϖ rho ρ varrho ϱ sigma σ varsigma ς
        tau τ upsilon υ phi ϕ varphi φ chi χ psi ψ omega ω Gamma Γ Delta Δ Theta Θ Lambda Λ Xi Ξ
        Pi Π Sigma Σ Upsilon Υ Phi Φ Psi Ψ Omega Ω ell ℓ hbar ℏ imath ı jmath ȷ aleph ℵ wp ℘
        Re ℜ Im ℑ partial ∂ nabla ∇ infty ∞ emptyset ∅ varnothing ∅ forall ∀ exists ∃ nexists ∄
        neg ¬ lnot ¬ top ⊤ bot ⊥ angle ∠ triangle △ square □ blacksquare ■
        lozenge ◊ clubsuit ♣ diamondsuit ♢ heartsuit ♡ spadesuit ♠ flat ♭ natural ♮ sharp ♯
        prime ′ ldots … dots … cdots ⋯ vdots ⋮ ddots ⋱ vert | Vert ‖ | ‖ backslash \
        # # % % & & $ $ _ _""",
    "operator": """
        sum ∑ prod ∏ coprod ∐ int ∫ oint ∮ bigcup ⋃ bigcap ⋂ bigvee ⋁ bigwedge ⋀ bigoplus ⨁
        bigotimes ⨂ bigodot ⨀""",
    "binary": """
        pm ± mp ∓ times × div ÷ cdot ⋅ ast ∗ star ⋆ circ ∘ bullet ∙ cap ∩ cup ∪ uplus ⊎ sqcap ⊓
        sqcup ⊔ vee ∨ lor ∨ wedge ∧ land ∧ setminus ∖ oplus ⊕ ominus ⊖ otimes ⊗ oslash ⊘ odot ⊙
        diamond ⋄ dagger † ddagger ‡ wr ≀ triangleleft ◁ triangleright ▷ boxtimes ⊠ ltimes ⋉
        rtimes ⋊""",
    "relation": """
        leq ≤ le ≤ geq ≥ ge ≥ leqslant ⩽ geqslant ⩾ neq ≠ ne ≠ nleq ≰ ngeq ≱ ll ≪ gg ≫ equiv ≡
        sim ∼ nsim ≁ simeq ≃ approx ≈ cong ≅ asymp ≍ doteq ≐ propto ∝ prec ≺ succ ≻ preceq ⪯
        succeq ⪰ in ∈ notin ∉ ni ∋ subset ⊂ supset ⊃ subseteq ⊆ supseteq ⊇ subsetneq ⊊
        supsetneq ⊋ nsubseteq ⊈ sqsubseteq ⊑ sqsupseteq ⊒ mid ∣ nmid ∤ parallel ∥ perp ⊥ vdash ⊢
        dashv ⊣ models ⊨ bowtie ⋈ rightarrow → to → leftarrow ← gets ← leftrightarrow ↔
        Rightarrow ⇒ Leftarrow ⇐ Leftrightarrow ⇔ longrightarrow ⟶ longleftarrow ⟵
        longleftrightarrow ⟷ Longrightarrow ⟹ Longleftarrow ⟸ Longleftrightarrow ⟺ mapsto ↦
        uparrow ↑ downarrow ↓ updownarrow ↕ Uparrow ⇑ Downarrow ⇓ nearrow ↗ searrow ↘ swarrow ↙
        nwarrow ↖ hookrightarrow ↪ hookleftarrow ↩ twoheadrightarrow ↠ rightsquigarrow ⇝
        rightleftharpoons ⇌""",
    "opening": "{ { langle ⟨ lfloor ⌊ lceil ⌈",
    "closing": "} } rangle ⟩ rfloor ⌋ rceil ⌉",
    "punctuation": "colon :",
}
SYMBOLS: dict[str, tuple[str, Kind]] = {
    name: (char, kind)
    for kind, table in _TABLES.items()
    for name, char in zip(table.split()[::2], table.split()[1::2], strict=True)
}
# The command for a symbol that was typed as itself. Of two for one symbol, the first is used.
COMMANDS = {char: name for name, (char, _) in reversed(SYMBOLS.items())}

# The characters that stand for themselves in TeX, beside letters and digits.
CHARACTERS: dict[str, tuple[str, Kind]] = {
    "+": ("+", "binary"), "-": ("−", "binary"), "*": ("∗", "binary"), "=": ("=", "relation"),
    "<": ("<", "relation"), ">": (">", "relation"), ":": (":", "relation"), "(": ("(", "opening"),
    "[": ("[", "opening"), ")": (")", "closing"), "]": ("]", "closing"), "!": ("!", "closing"),
    "?": ("?", "closing"), ",": (",", "punctuation"), ";": (";", "punctuation"),
    ".": (".", "ordinary"), "/": ("/", "ordinary"), "|": ("|", "ordinary"), "@": ("@", "ordinary"),
}  # fmt: skip

# Other names for the same thing, most of them from packages that a document may not load.
SYNONYMS = {
    "lbrace": "{", "rbrace": "}", "lvert": "vert", "rvert": "vert", "lVert": "Vert",
    "rVert": "Vert", "implies": "Longrightarrow", "iff": "Longleftrightarrow",
    "leadsto": "rightsquigarrow", "dotsc": "ldots", "dotsb": "cdots", "dfrac": "frac",
    "tfrac": "frac", "dbinom": "binom", "tbinom": "binom", "boldsymbol": "mathbf", "bm": "mathbf",
    "mathscr": "mathcal", "textrm": "text", "textnormal": "text", "textsf": "text",
    "texttt": "text", "textsc": "text", "textit": "text", "textbf": "text", "mbox": "text",
    "bmod": "mod", "overrightarrow": "vec", "Box": "square", "Diamond": "lozenge",
}  # fmt: skip

# What stands in for a command of amssymb in a document that does not load it.
WITHOUT_AMSSYMB = {
    "mathbb": r"\mathbf", "mathfrak": r"\mathbf", "varnothing": r"\emptyset",
    "nexists": r"\not\exists", "square": r"\fbox{\rule{0pt}{.2ex}\kern.2ex}",
    "blacksquare": r"\rule{1.3ex}{1.3ex}",
    "lozenge": r"\diamondsuit", "boxtimes": r"\otimes",
    "ltimes": r"\mathbin{\triangleright\!\!\!<}", "rtimes": r"\mathbin{>\!\!\!\triangleleft}",
    "leqslant": r"\leq", "geqslant": r"\geq", "nleq": r"\not\leq", "ngeq": r"\not\geq",
    "nsim": r"\not\sim", "subsetneq": r"\subset", "supsetneq": r"\supset",
    "nsubseteq": r"\not\subseteq", "nmid": r"\not|", "rightsquigarrow": r"\rightarrow",
    "twoheadrightarrow": r"\rightarrow\!\!\!\!\!\rightarrow",
}  # fmt: skip

FUNCTIONS = frozenset({
    "arccos", "arcsin", "arctan", "arg", "cos", "cosh", "cot", "csc", "deg", "det", "dim", "exp",
    "gcd", "hom", "inf", "ker", "lg", "lim", "ln", "log", "max", "min", "mod", "Pr", "sec", "sin",
    "sinh", "sup", "tan", "tanh",
})  # fmt: skip
SPACES = {",": 3, ":": 4, ";": 5, "!": -3, " ": 6, "quad": 18, "qquad": 36}  # in 1/18 em
ALPHABETS = ("mathrm", "mathsf", "mathtt", "mathit", "mathbf", "mathcal", "mathbb", "mathfrak")
# Each accent as a character of its own, where it is not a rule, and as a combining one.
ACCENTS = {
    "hat": ("ˆ", "\u0302"), "widehat": ("ˆ", "\u0302"), "tilde": ("˜", "\u0303"),
    "widetilde": ("˜", "\u0303"), "dot": ("˙", "\u0307"), "ddot": ("¨", "\u0308"),
    "check": ("ˇ", "\u030c"), "breve": ("˘", "\u0306"), "acute": ("´", "\u0301"),
    "grave": ("`", "\u0300"), "vec": ("→", "\u20d7"), "bar": ("", "\u0304"),
    "overline": ("", "\u0305"), "underline": ("", "\u0332"),
}  # fmt: skip
# Commands that only choose a size, which a label has no room to follow.
SIZES = frozenset({
    "left", "right", "middle", "big", "Big", "bigg", "Bigg", "bigl", "bigr", "Bigl", "Bigr",
    "displaystyle", "textstyle", "limits", "nolimits",
})  # fmt: skip
