"""What a learner's grammar lists. It guides generated errors and the choice of a note, and never decides an edit."""

import re


def word_set(text: str) -> frozenset[str]:
    """The words of a list that is written out as text."""
    return frozenset(text.split())


UNCOUNTABLE = word_set("""
    accommodation advice baggage bread cash clothing courage damage electricity employment entertainment equipment
    evidence feedback fun furniture garbage grass happiness health help homework housework information jewellery
    jewelry knowledge laughter leisure luck luggage machinery mail money music news patience pollution poverty progress
    research rice rubbish safety scenery sightseeing slang snow software stuff sunshine toast traffic transport
    transportation violence vocabulary wealth weather wildlife
""")

NO_ARTICLE = word_set("""
    breakfast lunch dinner tennis soccer football baseball basketball golf chess home nature society life love
    happiness history music science mathematics
""")

TAKE_GERUND = word_set("""
    admit appreciate avoid consider delay deny dislike enjoy finish imagine keep mind miss practice practise quit
    recommend risk spend suggest
""")

TAKE_INFINITIVE = word_set("""
    afford agree allow ask choose decide expect fail hope learn manage need offer plan pretend promise refuse seem tell
    want wish
""")

FEELINGS = word_set("""
    alarm amaz amus annoy astonish bor challeng confus depress disappoint disgust disturb embarrass encourag entertain
    excit exhaust fascinat frighten frustrat inspir interest irritat mov overwhelm pleas puzzl relax satisfy shock
    surpris terrify thrill tir touch worry
""")

FREQUENCY = ("always", "often", "usually", "never", "sometimes", "already", "also", "still")

NO_PREPOSITION = word_set("home abroad there here downtown upstairs outside shopping swimming fishing overseas")

SPANS = word_set("second minute hour day week month year decade century while time age")

DAY = re.compile(r"(?:mon|tues|wednes|thurs|fri|satur|sun)day|weekend|\d+(?:st|nd|rd|th)")

PERIOD = re.compile(
    r"morning|afternoon|evening|spring|summer|autumn|winter|[12]\d{3}"
    r"|january|february|march|april|may|june|july|august|september|october|november|december"
)

MOMENT = re.compile(
    r"o'clock|noon|midnight|night|tomorrow|[ap]\.m\.|\d\d?(?::\d\d)?|two|three|five|six|seven|eight|nine|ten"
)

TRANSPORT = word_set("bus car train bike bicycle plane taxi boat ship subway")

# A word and its preposition, and then what learners write for that. "_" is nothing at all.
_DEPENDENT = """
    afraid+of:from/for aware+of:about capable+of:to famous+for:with/of fond+of:with full+of:with/by good+at:in/on
    bad+at:in interested+in:on/about/for/to keen+on:in/of married+to:with proud+of:for/about responsible+for:of
    similar+to:with/as tired+of:with worried+about:for different+from:of/with angry+with:to/on satisfied+with:of/about
    kind+to:with jealous+of:from ashamed+of:for late+for:at/on addicted+to:with/of agree+with:_ apologize+for:of
    apply+for:_ arrive+at:to/_ arrive+in:to/_ believe+in:on belong+to:_/with complain+about:for concentrate+on:in/at
    consist+of:in/from/_ depend+on:of/from/_/in dream+of:with focus+on:in/at graduate+from:_/of insist+on:in/for
    laugh+at:of/on listen+to:_/at look+at:_/on look+for:_ participate+in:to/on/_/at pay+for:of rely+on:in/of
    search+for:of succeed+in:to/on suffer+from:of/by think+about:on wait+for:_/to worry+about:of spend+on:for/in/to
    go+to:_/in/at reason+for:of solution+to:of effect+on:to/in influence+on:to/in increase+in:on answer+to:of
    interest+in:on/for advantage+of:from experience+of:about attention+to:on/at based+on:in/of
"""

WRONG_PREPOSITIONS = {
    (word, right): wrong.split("/") for word, right, wrong in re.findall(r"(\w+)\+(\w+):(\S+)", _DEPENDENT)
}

# The right verb, what learners use in its place, and the objects with which that is wrong.
_COLLOCATIONS = [
    ("make", "do", "mistake decision effort noise progress plan choice promise speech suggestion friend bed change"),
    ("make", "do", "appointment excuse money difference mess offer reservation call complaint comment error sense"),
    ("do", "make", "homework housework exercise job work business research shopping favour favor best sport damage"),
    ("do", "make", "dish laundry harm duty yoga"),
    ("do", "play", "yoga judo karate gymnastics exercise"),
    ("take", "make do", "photo picture photograph walk bath shower break nap risk step look"),
    ("take", "drink eat", "medicine pill tablet aspirin"),
    ("have", "make do", "fun dream accident experience breakfast argument baby"),
    ("tell", "say speak talk", "lie truth story joke secret"),
    ("speak", "talk say tell", "english french japanese german spanish chinese language italian"),
    ("play", "do make", "tennis football soccer baseball basketball golf chess piano guitar role"),
    ("watch", "look see", "tv television"),
    ("miss", "lose", "bus train plane flight class lesson"),
    ("ask", "do make say", "question"),
    ("pay", "give put", "attention"),
    ("spend", "pass", "holiday vacation weekend day hour week night"),
    ("earn", "win", "money living salary"),
    ("raise", "rise grow", "hand price tax child question voice"),
    ("wear", "dress use", "uniform hat coat dress glass shirt jacket tie shoe"),
    ("steal", "rob", "money wallet bag purse bicycle bike car watch"),
    ("catch", "take", "cold"),
    ("commit", "do make", "crime suicide"),
    ("give", "make do", "advice example"),
    ("reach", "arrive", "top station age goal"),
]

WRONG_VERBS = {(right, noun): wrong.split() for right, wrong, nouns in _COLLOCATIONS for noun in nouns.split()}

_ADJECTIVES = [
    ("heavy", "strong big hard", "rain snow traffic smoker"),
    ("high", "expensive big tall", "price salary cost temperature speed level quality"),
    ("low", "cheap little", "price salary cost wage"),
    ("large", "many much", "population number amount audience"),
    ("tall", "high long", "man woman boy girl"),
    ("strong", "hard heavy", "coffee tea accent"),
]

WRONG_ADJECTIVES = {(right, noun): wrong.split() for right, wrong, nouns in _ADJECTIVES for noun in nouns.split()}

# The preposition that a set phrase has before each noun.
_SET_PHRASES = {
    "in": "opinion view conclusion addition fact general particular case way advance public touch danger future",
    "on": "radio television tv internet phone website holiday vacation foot purpose hand contrary average earth beach",
    "at": "home work school university college end beginning moment present age risk time",
    "as": "result consequence whole rule",
    "by": "chance mistake accident heart email",
    "for": "example instance sale reason",
}
SET_PHRASES = {(preposition, noun) for preposition, nouns in _SET_PHRASES.items() for noun in nouns.split()}
