"""The global declarations in force, and the names that reach them."""

from tt.kernel.terms import Const, Universe


class Environment:
    """Constants in the order of their declaration.

    A later parameter may hide an earlier constant of the same name. The constants named `x` are
    always within reach as `x#1`, `x#2` and so on, so every term can be written down.
    """

    def __init__(self) -> None:
        self.constants: list[Const] = []
        self._by_name: dict[str, list[Const]] = {}
        self._numbered: dict[Const, str] = {}
        self._stand_ins: dict[str, Const] = {}

    def names(self) -> list[str]:
        """The names that are declared."""
        return list(self._by_name)

    def is_declared(self, name: str) -> bool:
        """Whether there is a constant named `name`."""
        return name in self._by_name

    def find(self, name: str) -> Const | None:
        """The constant that `name` means, or a stand-in for it if its declaration failed."""
        constants = self._by_name.get(name)
        if constants:
            return constants[-1]
        stem, _, number = name.partition("#")
        constants = self._by_name.get(stem, [])
        if 0 < len(number) < 10 and 0 < int(number) <= len(constants):
            return constants[int(number) - 1]
        return self._stand_ins.get(name)

    def name_of(self, constant: Const) -> str:
        """The name that `find` takes back to `constant`."""
        if self.find(constant.name) is constant:
            return constant.name
        return self.numbered_name(constant) or constant.name

    def numbered_name(self, constant: Const) -> str | None:
        """The name that reaches `constant` even where it is hidden, if it is one of ours."""
        return self._numbered.get(constant)

    def add(self, constant: Const) -> None:
        """Declares `constant`."""
        namesakes = [*self._by_name.get(constant.name, []), constant]
        self._numbered[constant] = f"{constant.name}#{len(namesakes)}"
        self._by_name[constant.name] = namesakes
        self.constants.append(constant)
        self._stand_ins.pop(constant.name, None)

    def undo(self) -> Const:
        """Takes back the latest declaration, which nothing else can depend on."""
        constant = self.constants.pop()
        del self._numbered[constant]
        self._by_name[constant.name].pop()
        if not self._by_name[constant.name]:
            del self._by_name[constant.name]
        return constant

    def record_failure(self, name: str) -> None:
        """Notes that a declaration of `name` failed. An earlier one of that name stays in force."""
        if not self.is_declared(name):
            self._stand_ins[name] = Const(name, Universe(0))

    def is_stand_in(self, constant: Const) -> bool:
        """Whether `constant` stands for a failed declaration. It must never reach the kernel."""
        return self._stand_ins.get(constant.name) is constant

    def forget_values(self) -> None:
        """Frees the memory held by the reduced forms of definitions."""
        for constant in self.constants:
            if constant.definition is not None:
                constant.definition.value = None
