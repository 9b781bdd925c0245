/** Multiplies two values of a reflected CRC's register. `one` is its top bit, which holds the constant term. */
export function multiplyModulo(value: u32, factor: u32, one: u32, polynomial: u32): u32 {
  let product: u32 = 0;
  let term = value;
  for (let bit = one; bit !== 0; bit >>= 1) {
    if (factor & bit) product ^= term;
    term = (term >> 1) ^ (term & 1 ? polynomial : 0);
  }
  return product;
}

export function powerModulo(base: u32, exponent: i32, one: u32, polynomial: u32): u32 {
  let power = one;
  let square = base;
  for (let left = exponent; left > 0; left >>= 1) {
    if (left & 1) power = multiplyModulo(power, square, one, polynomial);
    square = multiplyModulo(square, square, one, polynomial);
  }
  return power;
}
