<feature_model name="Cargo bike">
<feature_tree>
:r Cargo bike (bike)
	:m Frame (frame)
		:g [1,1]
			: Long tail (tail)
			: Front loader (loader)
			: Trike (trike)
	:m Gears (gears)
		:g [1,1]
			: Hub (hub)
			: Derailleur (derailleur)
	:o Belt drive (belt)
	:o Motor (motor)
		:o Second battery (battery)
		:o Tracker (tracker)
	:o Load (load)
		:g [1,*]
			: Child seats (seats)
			: Box (box)
			: Panniers (panniers)
	:o Rain cover (cover)
</feature_tree>
<constraints>
c1: ~belt or hub
c2: ~cover or box
c3: ~box or ~tail
c4: ~trike or motor
</constraints>
</feature_model>
