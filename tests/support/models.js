const part = (name) => `imports\n Size as s\nfeatures\n ${name}\n  mandatory\n   s.Size\n`;
const sizes = (...names) => `features\n Size\n  alternative\n${names.map((name) => `   ${name}\n`).join("")}`;

/** A model of 2 × 3 products whose two parts each import their own Size.uvl, by path. */
export const CAFE = {
  "Cafe.uvl": "imports\n food.Food as f\n drink.Drink as d\nfeatures\n Cafe\n  mandatory\n   f.Food\n   d.Drink\n",
  "food/Food.uvl": part("Food"),
  "food/Size.uvl": sizes("Slice", "Whole"),
  "drink/Drink.uvl": part("Drink"),
  "drink/Size.uvl": sizes("Short", "Tall", "Pot"),
};
